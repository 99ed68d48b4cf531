package io.gridstate.ingest;

import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Puts a batch's rows in time order, one for each instant, and refuses stamps that cannot all be true. */
final class TimeOrder {
    /** No recording pauses for three years; and one such stamp would put every later frame behind the clock. */
    private static final double LONGEST_PAUSE = 1e8;

    private TimeOrder() {}

    static int[] of(Readings readings, ReadContext context) {
        Timestamp[] times = readings.times();
        requireOneKindOfTime(readings, context.clock().latest());
        int[] order = new int[times.length];
        int firstBack = 0;
        boolean repeats = false;
        for (int row = 1; row < times.length; row++) {
            order[row] = row;
            repeats |= times[row].nanos() == times[row - 1].nanos();
            firstBack = firstBack == 0 && times[row].nanos() < times[row - 1].nanos() ? row : firstBack;
        }
        if (firstBack > 0) {
            context.warn(
                    "frames-reordered",
                    "The frames were put in time order; the first out of order is at t = " + times[firstBack] + ".");
            order = Arrays.stream(order)
                    .boxed()
                    .sorted(Comparator.comparingLong(row -> times[row].nanos()))
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
        return repeats || firstBack > 0 ? withoutRepeats(readings, order, context) : order;
    }

    /** Seconds may count from any zero, so a step from them to a date would mean nothing. */
    private static void requireOneKindOfTime(Readings readings, @Nullable Timestamp latest) {
        for (int row = 0; row < readings.size(); row++) {
            Timestamp t = readings.times()[row];
            Timestamp earlier = latest == null ? readings.times()[0] : latest;
            if (t.form() != earlier.form()) {
                throw readings.timeLocator()
                        .refuse(
                                "mixed-time-forms",
                                row,
                                "is %s, but an earlier frame has %s (%s); keep to one form in a session"
                                        .formatted(
                                                t.form().description(),
                                                earlier.form().description(),
                                                earlier));
            }
            if (Math.abs(t.secondsSince(earlier)) > LONGEST_PAUSE) {
                throw readings.timeLocator()
                        .refuse(
                                "invalid-timestamp",
                                row,
                                "is %s, years away from an earlier frame's %s; keep to one kind of time in a session, such as seconds from the start or epoch milliseconds"
                                        .formatted(t, earlier));
            }
        }
    }

    /** The first frame sent for an instant stands, as it would had the others come in later batches. */
    private static int[] withoutRepeats(Readings readings, int[] order, ReadContext context) {
        Timestamp[] times = readings.times();
        int[] kept = new int[order.length];
        int size = 0;
        int differing = 0;
        int firstRepeat = -1;
        for (int row : order) {
            if (size == 0 || times[row].nanos() != times[kept[size - 1]].nanos()) {
                kept[size++] = row;
            } else {
                firstRepeat = firstRepeat < 0 ? row : firstRepeat;
                differing += differ(readings, row, kept[size - 1]) ? 1 : 0;
            }
        }
        if (differing >= 4 && differing > 0.2 * order.length) {
            throw readings.timeLocator()
                    .refuse(
                            "coarse-timestamps",
                            firstRepeat,
                            "repeats the time %s, and %s of the %s rows likewise share a time but not their values. Either the stamps have lost their fractions of a second, as they do when Excel saves a file (export again, with the format `hh:mm:ss.000`), or the file mixes several devices"
                                    .formatted(times[firstRepeat], differing, order.length));
        }
        if (firstRepeat >= 0) {
            context.warn(
                    "repeated-timestamps",
                    "Dropped %s frame(s) that repeat a timestamp of this batch, %s of them with other values; the first is at t = %s. The frame sent first was used."
                            .formatted(order.length - size, differing, times[firstRepeat]));
        }
        return Arrays.copyOf(kept, size);
    }

    private static boolean differ(Readings readings, int row, int other) {
        return readings.signals().values().stream()
                .map(Readings.Series::values)
                .anyMatch(values -> !Double.isNaN(values[row]) && values[row] != values[other]);
    }
}
