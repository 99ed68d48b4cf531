package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/** A signal that had noise on it and now repeats to the last digit. */
final class FrozenSensor extends Detector {
    private static final int REPEATS = 5;

    private int inputRepeats;
    private int outputRepeats;

    @Override
    public void observe(Sample s, EventLog log) {
        if (s.isUsable() && s.inputRepeats + s.outputRepeats > 0) {
            inputRepeats = Math.max(inEpisode() ? inputRepeats : 0, s.inputRepeats);
            outputRepeats = Math.max(inEpisode() ? outputRepeats : 0, s.outputRepeats);
            mark(s.t);
            if (Math.max(inputRepeats, outputRepeats) >= REPEATS) {
                raise(EventKind.FROZEN_SENSOR, s, log);
            }
        } else {
            endAfter(isRaised() ? 0.5 : 0, s, log);
        }
    }

    @Override
    String message(MonitorSettings settings) {
        return "The same value came again and again for "
                + Wording.signals(settings, inputRepeats >= REPEATS, outputRepeats >= REPEATS)
                + ", to the last digit. The estimates of these frames rest on stale data.";
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence().with("inputRepeats", inputRepeats).with("outputRepeats", outputRepeats);
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "frozen");
        inputRepeats = archive.count("inputRepeats", inputRepeats);
        outputRepeats = archive.count("outputRepeats", outputRepeats);
    }
}
