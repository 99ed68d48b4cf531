package io.gridstate.ingest.suggest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.time.Timestamp;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds a recording's nominal frequency, and says so where nothing in the file tells it. */
final class FrequencyGuess {
    private static final double USUAL_HZ = 60;
    /** Three years. Stamps that are nearer to zero are a simulation's, or count from an event. */
    private static final long LATEST_RELATIVE = 100_000_000L * Timestamp.NANOS_PER_SECOND;

    private FrequencyGuess() {}

    /** @param measured what the file's columns of frequency hold, and what its waveforms show */
    static double of(Recording recording, Timing timing, DoubleStream measured, ReadContext context) {
        if (recording.hz() >= 1 && recording.hz() <= 1000) {
            return recording.hz();
        }
        OptionalDouble shown = measured.filter(hz -> hz > 45 && hz < 65).findFirst();
        if (shown.isPresent()) {
            return shown.getAsDouble() < 55 ? 50 : 60;
        }
        // PMUs report at 25, 50 or 100 frames a second on a 50 Hz system, but a simulation's step says nothing.
        Double rate = timing.rate();
        Timestamp first = timing.first();
        boolean fifty =
                rate != null && rate % 25 == 0 && rate <= 200 && first != null && first.nanos() > LATEST_RELATIVE;
        context.warn(
                "frequency-guessed",
                "The file does not give its nominal frequency, so `base.hz` = %s is a guess%s. Set it: the wrong one puts a sixth of error into the inertia."
                        .formatted(fifty ? 50 : 60, fifty ? " from the reporting rate" : ""));
        return fifty ? 50 : USUAL_HZ;
    }

    /** By the usual time between a waveform's rises through zero; NaN if it has too few. */
    static double ofWaveform(long[] nanos, double[] samples) {
        double[] rises = IntStream.range(1, samples.length)
                .filter(k -> samples[k - 1] < 0 && samples[k] >= 0)
                .mapToDouble(k ->
                        nanos[k] - nanos[0] - (nanos[k] - nanos[k - 1]) * samples[k] / (samples[k] - samples[k - 1]))
                .toArray();
        return 1e9 / BatchStatistics.median(IntStream.range(1, rises.length).mapToDouble(k -> rises[k] - rises[k - 1]));
    }
}
