package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/** Measurements that stop coming: frames that lack values, or time stamps that skip frames. */
final class DroppedSensor extends Detector {
    /** Losing one or two frames is everyday life on a PMU link, and each estimate's status already says so. */
    private static final int IN_A_ROW = 3;

    private int run;
    private int withoutInputs;
    private int withoutOutputs;
    private int skipped;

    @Override
    public void observe(Sample s, EventLog log) {
        boolean missing = s.inputsMissing || s.outputsMissing;
        if (missing || s.skipped > 0) {
            if (!inEpisode()) {
                withoutInputs = 0;
                withoutOutputs = 0;
                skipped = 0;
            }
            // Skipped frames have no stamps, so the frames on either side stand for them.
            mark(s.skipped > 0 && s.previous != null ? s.previous : s.t, s.t);
            withoutInputs = s.inputsMissing ? next(withoutInputs) : withoutInputs;
            withoutOutputs = s.outputsMissing ? next(withoutOutputs) : withoutOutputs;
            skipped = (int) Math.min(1e9, (double) skipped + s.skipped);
            run = Math.min(IN_A_ROW, run + s.skipped + (missing ? 1 : 0));
            if (run >= IN_A_ROW) {
                raise(EventKind.DROPPED_SENSOR, s, log);
            }
        }
        if (!missing) {
            run = 0;
            endAfter(isRaised() ? 0.5 : 0, s, log);
        }
    }

    @Override
    String message(MonitorSettings settings) {
        if (withoutInputs == 0 && withoutOutputs == 0) {
            return "The time stamps skip " + skipped + " frames.";
        }
        return "Frames came without " + Wording.signals(settings, withoutInputs > 0, withoutOutputs > 0) + ".";
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence()
                .with("framesWithoutInputs", withoutInputs)
                .with("framesWithoutOutputs", withoutOutputs)
                .with("framesSkipped", skipped);
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "dropped");
        run = archive.index("run", run, IN_A_ROW);
        withoutInputs = archive.count("withoutInputs", withoutInputs);
        withoutOutputs = archive.count("withoutOutputs", withoutOutputs);
        skipped = archive.count("skipped", skipped);
    }
}
