package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.MonitorSettings;

/** Words that several messages share. */
final class Wording {
    private Wording() {}

    /** Names the inputs, the outputs or both. */
    static String signals(MonitorSettings settings, boolean inputs, boolean outputs) {
        String input = settings.phasor ? "the voltage" : "the input";
        String output = settings.phasor ? "the current" : "the output";
        return inputs && outputs ? input + " and " + output : inputs ? input : output;
    }
}
