package io.gridstate.ingest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.time.ReportingRates;
import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Checks a batch's stamps as a whole, for faults that no single stamp shows. It goes by what most steps do, so a stray
 * stamp or an outage does not trip it.
 */
final class TimeAxis {
    private static final int FEWEST_STEPS = 4;
    /** In frames a second: the most that {@code format.frameRate} takes. */
    private static final double FASTEST_USUAL = 10_000;
    /** Beyond even the steps of a simulation of transients. */
    private static final double FASTEST = 200_000;

    private static final double SECOND = 1e9;

    private final Readings readings;
    private final ReadContext context;
    /** Each instant once, in order. */
    private final long[] nanos;

    private TimeAxis(Readings readings, ReadContext context) {
        this.readings = readings;
        this.context = context;
        long[] sorted = new long[readings.size()];
        Arrays.setAll(sorted, row -> readings.times()[row].nanos());
        Arrays.sort(sorted);
        int size = 0;
        for (long instant : sorted) {
            if (size == 0 || instant != sorted[size - 1]) {
                sorted[size++] = instant;
            }
        }
        nanos = Arrays.copyOf(sorted, size);
    }

    static void check(Readings readings, ReadContext context) {
        if (readings.size() <= FEWEST_STEPS) {
            return;
        }
        TimeAxis axis = new TimeAxis(readings, context);
        axis.requireFractions();
        if (axis.nanos.length > FEWEST_STEPS) {
            double usual = BatchStatistics.median(
                    IntStream.range(1, Math.min(axis.nanos.length, 200)).mapToDouble(axis::step));
            axis.checkRate(usual);
            axis.checkBunching(usual);
        }
    }

    private void requireFractions() {
        if (2 * nanos.length > readings.size()
                || Arrays.stream(nanos).anyMatch(instant -> instant % Timestamp.NANOS_PER_SECOND != 0)) {
            return;
        }
        Timestamp[] times = readings.times();
        int[] sharing = IntStream.range(1, times.length)
                .filter(row -> times[row].nanos() == times[row - 1].nanos()
                        && readings.signals().values().stream()
                                .anyMatch(series -> Math.abs(series.values()[row] - series.values()[row - 1]) > 0))
                .toArray();
        if (sharing.length >= FEWEST_STEPS) {
            throw readings.timeLocator()
                    .refuse(
                            "coarse-timestamps",
                            sharing[0],
                            "repeats the time %s: all stamps are whole seconds, and %s rows share one but not their values, so the fractions were lost. In Excel, format the time as `hh:mm:ss.000` and export again; in pandas, give `to_json` the options `date_format=\"iso\", date_unit=\"us\"`. A file that mixes several devices must be split"
                                    .formatted(times[sharing[0]], sharing.length));
        }
    }

    private void checkRate(double usual) {
        if (SECOND / usual <= 1.01 * FASTEST_USUAL) {
            return;
        }
        // A solver takes tiny steps at its start and round an event, so the longer ones count.
        double[] steps = IntStream.range(1, nanos.length)
                .mapToDouble(this::step)
                .sorted()
                .toArray();
        double rate = SECOND / steps[(steps.length - 1) * 9 / 10];
        String finding =
                "the stamps come at about %s frames a second, and no PMU reports so fast; `format.timeUnit` says what they count, such as `days`"
                        .formatted(Math.round(rate));
        if (rate > FASTEST && context.format().timeUnit() != TimeUnit.S) {
            throw readings.timeLocator()
                    .refuse(
                            "ambiguous-time",
                            0,
                            "is " + readings.times()[0] + ", and from there " + finding + ", or `s` if that is so");
        }
        if (rate > 1.01 * FASTEST_USUAL) {
            context.warn("rate-doubtful", "Unless this is a simulation, check the time: " + finding + ".");
        }
    }

    /** Fractions that were divided by too large a time base end early in each second, and start again on the next. */
    private void checkBunching(double usual) {
        // Stamps may be cut to the millisecond.
        double longestEven = Math.max(1.5 * usual, usual + SECOND / 1000);
        int turns = 0;
        int pauses = 0;
        int within = 0;
        int even = 0;
        double evenNanos = 0;
        long reach = 0;
        for (int k = 1; k < nanos.length; k++) {
            long seconds = Math.floorDiv(nanos[k], Timestamp.NANOS_PER_SECOND)
                    - Math.floorDiv(nanos[k - 1], Timestamp.NANOS_PER_SECOND);
            if (seconds == 0) {
                within++;
                even += step(k) <= longestEven ? 1 : 0;
                evenNanos += step(k) <= longestEven ? step(k) : 0;
            } else if (seconds == 1) {
                turns++;
                if (step(k) > longestEven && Math.floorMod(nanos[k], Timestamp.NANOS_PER_SECOND) <= longestEven) {
                    pauses++;
                    reach = Math.max(reach, Math.floorMod(nanos[k - 1], Timestamp.NANOS_PER_SECOND));
                }
            }
        }
        if (pauses == 0 || pauses < 0.8 * turns || even < Math.max(2 * FEWEST_STEPS, 0.9 * within)) {
            return;
        }
        // At a usual rate, the PMU may truly lose the same frames of each second.
        boolean isUsual = ReportingRates.isUsual(SECOND * even / evenNanos, 0.005);
        String finding =
                "the stamps bunch in the first %s ms of each second, as they do when the fractions are divided by a wrong time base (a PMU's TIME_BASE)"
                        .formatted(Math.round((reach + usual) / 1e6));
        if (pauses > 1 && !isUsual && context.format().frameRate() == null) {
            throw readings.timeLocator()
                    .refuse(
                            "bunched-timestamps",
                            0,
                            "is %s, and from there %s; export them again, or set `format.frameRate` to 10000 if they are true"
                                    .formatted(readings.times()[0], finding));
        }
        if (pauses > 1 || !isUsual || reach < SECOND / 2) {
            context.warn("bunched-timestamps", "Unless frames were lost, " + finding + ". They were used as they are.");
        }
    }

    private double step(int k) {
        return (double) (nanos[k] - nanos[k - 1]);
    }
}
