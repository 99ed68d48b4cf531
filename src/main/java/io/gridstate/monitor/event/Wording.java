package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.MonitorSettings;

/** Words that several messages share. */
final class Wording {
    private Wording() {}

    /** Names the inputs, the outputs or both. */
    static String signals(MonitorSettings subject, boolean inputs, boolean outputs) {
        String input = subject.phasor ? "the voltage" : "the input";
        String output = subject.phasor ? "the current" : "the output";
        return inputs && outputs ? input + " and " + output : inputs ? input : output;
    }
}
