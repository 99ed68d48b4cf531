package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/** Samples that no device could have produced. Those that follow each other closely are one event. */
final class BadSamples extends Detector {
    private int frames;
    private double inputError;
    private double outputError;

    @Override
    public void observe(Sample s, EventLog log) {
        if (s.finding == Sample.Finding.BAD_SAMPLE) {
            frames = (int) Math.min(1e9, (inEpisode() ? frames : 0.0) + s.foundFrames);
            inputError = Math.max(inEpisode() ? inputError : 0, s.inputJump);
            outputError = Math.max(inEpisode() ? outputError : 0, s.outputJump);
            mark(s.foundFrom, s.foundTo);
            raise(EventKind.BAD_SAMPLE, s, log);
        }
        endAfter(0.5, s, log);
    }

    @Override
    String message(MonitorSettings settings) {
        double worst = Math.max(inputError, outputError);
        return "%s had %s off by %s, with no sign of it in the frames around."
                .formatted(
                        frames == 1 ? "One frame" : frames + " frames",
                        Wording.signals(settings, inputError > worst / 2, outputError > worst / 2),
                        worst > Sample.ABSURD ? "more than 100 pu" : Evidence.text(worst) + " pu");
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence()
                .with("frames", frames)
                .with("inputError", inputError)
                .with("outputError", outputError);
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "bad");
        frames = archive.count("frames", frames);
        inputError = archive.number("inputError", inputError);
        outputError = archive.number("outputError", outputError);
    }
}
