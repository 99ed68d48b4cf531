package io.gridstate.ingest.suggest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * When a recording's rows were taken. A figure is null where there are too few rows to give it.
 *
 * @param span in seconds
 * @param rate the usual number of rows a second
 * @param gapCount of steps more than half as long again as the usual one
 * @param gaps the first of them
 */
public record Timing(
        int rows,
        @Nullable Timestamp first,
        @Nullable Timestamp last,
        @Nullable Double span,
        @Nullable Double rate,
        int gapCount,
        List<Gap> gaps) {
    public record Gap(Timestamp after, double seconds) {}

    private static final int MOST_GAPS = 20;

    public static Timing of(Timeline timeline) {
        long[] nanos = timeline.nanos();
        if (nanos.length == 0) {
            return new Timing(0, null, null, null, null, 0, List.of());
        }
        long[] sorted = Arrays.stream(nanos).sorted().toArray();
        Function<Long, Timestamp> stamp = instant -> timeline.stamps()
                .apply(IntStream.range(0, nanos.length)
                        .filter(row -> nanos[row] == instant)
                        .findFirst()
                        .orElseThrow());
        double[] steps = IntStream.range(1, sorted.length)
                .mapToDouble(k -> (sorted[k] - sorted[k - 1]) / 1e9)
                .toArray();
        double usual = BatchStatistics.median(Arrays.stream(steps).filter(step -> step > 0));
        // The mean of the ordinary steps undoes the rounding of the stamps.
        double mean = Arrays.stream(steps)
                .filter(step -> step > 0.5 * usual && step <= 1.5 * usual)
                .average()
                .orElse(Double.NaN);
        int[] gaps = IntStream.range(0, steps.length)
                .filter(k -> steps[k] > 1.5 * usual)
                .toArray();
        double span = (sorted[sorted.length - 1] - sorted[0]) / 1e9;
        double tolerance = sorted[0] % 1_000_000 == 0 && usual > 0.002 ? 0.001 / span : 0;
        double rate = Math.abs(Math.rint(1 / mean) * mean - 1) < tolerance + 1e-6 ? Math.rint(1 / mean) : 1 / mean;
        return new Timing(
                nanos.length,
                stamp.apply(sorted[0]),
                stamp.apply(sorted[sorted.length - 1]),
                span,
                Double.isNaN(rate) ? null : rate,
                gaps.length,
                Arrays.stream(gaps)
                        .limit(MOST_GAPS)
                        .mapToObj(k -> new Gap(stamp.apply(sorted[k]), steps[k]))
                        .toList());
    }
}
