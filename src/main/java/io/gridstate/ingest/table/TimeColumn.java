package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.FormatSettings.DateOrder;
import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.time.Durations;
import io.gridstate.ingest.time.TimeNumbers;
import io.gridstate.ingest.time.TimeTexts;
import io.gridstate.ingest.time.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads all the stamps of a batch. One stamp alone may not tell the day from the month, but its neighbours often do. */
final class TimeColumn {
    /** Three years. A stamp that is nearer to zero is no date. */
    private static final long LONGEST_RELATIVE = 100_000_000L * Timestamp.NANOS_PER_SECOND;
    /** In days, a little under two seconds; in seconds, less than any reporting rate's step. */
    private static final double LONGEST_STEP_IN_DAYS = 2e-5;

    private final List<String> cells;
    private final TimeUnit unit;
    private final Locator locator;
    private final ReadContext context;
    private final @Nullable Instant start;

    private TimeColumn(
            List<String> cells, TimeUnit unit, @Nullable Instant start, Locator locator, ReadContext context) {
        this.start = start;
        this.cells = cells;
        this.unit = unit;
        this.locator = locator;
        this.context = context;
    }

    /** Each is made when it is asked for, since a long file's stamps are a large part of it. */
    static List<String> cells(int size, IntFunction<String> cell) {
        return new AbstractList<>() {
            @Override
            public String get(int row) {
                return cell.apply(row);
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    /**
     * @param written numbers have a decimal point
     * @param start from which relative times count; null to leave them relative
     */
    static Timestamp[] read(
            List<String> written, TimeUnit unit, @Nullable Instant start, Locator locator, ReadContext context) {
        if (written.isEmpty()) {
            return new Timestamp[0];
        }
        List<String> cells = unit == TimeUnit.AUTO ? UnpaddedFractions.padded(written, context) : written;
        boolean inDays = unit == TimeUnit.AUTO && countsMatlabDays(cells, context);
        TimeColumn column = new TimeColumn(cells, inDays ? TimeUnit.DAYS : unit, start, locator, context);
        DateOrder given = context.format().dateOrder();
        DateOrder customary = given == DateOrder.AUTO ? TimeTexts.customaryOrder(cells.get(0)) : null;
        Timestamp[] times = customary == null ? column.read(given) : column.readEitherWay(customary);
        column.requireLikelyUnit(times);
        if (start != null) {
            Arrays.setAll(
                    times,
                    row -> Math.abs(times[row].nanos()) < LONGEST_RELATIVE
                            ? Timestamp.of(nanos(start) + times[row].nanos(), Timestamp.Form.ISO)
                            : times[row]);
        }
        return times;
    }

    /** By their size and their steps, or because the stream's earlier stamps did. */
    private static boolean countsMatlabDays(List<String> cells, ReadContext context) {
        if (!cells.get(0).startsWith("7") || !TimeNumbers.isMatlabDay(number(cells.get(0)))) {
            return false;
        }
        Timestamp latest = context.clock().latest();
        if (latest != null) {
            return TimeNumbers.isMatlabDay(number(latest.text())) && latest.nanos() > LONGEST_RELATIVE;
        }
        double step = BatchStatistics.median(IntStream.range(1, Math.min(cells.size(), 100))
                .mapToDouble(row -> Math.abs(number(cells.get(row)) - number(cells.get(row - 1)))));
        if (step < LONGEST_STEP_IN_DAYS) {
            context.warn(
                    "time-form-assumed",
                    "`%s` was read as one of MATLAB's day numbers, since its steps are too small for seconds. `format.timeUnit` settles it."
                            .formatted(cells.get(0)));
        }
        return step < LONGEST_STEP_IN_DAYS;
    }

    private static double number(String cell) {
        return TimeNumbers.isNumber(cell) ? Double.parseDouble(cell) : Double.NaN;
    }

    private static long nanos(Instant instant) {
        return Instant.EPOCH.until(instant, ChronoUnit.NANOS);
    }

    private Timestamp[] read(DateOrder order) {
        TimeTexts texts = null;
        Timestamp[] times = new Timestamp[cells.size()];
        Timestamp previous = context.clock().latest();
        if (previous != null && start != null && TimeTexts.isUndated(cells.get(0))) {
            previous = Timestamp.of(previous.nanos() - nanos(start), Timestamp.Form.SECONDS);
        }
        for (int row = 0; row < times.length; row++) {
            String cell = cells.get(row);
            try {
                Timestamp t = TimeNumbers.plainSeconds(cell, unit);
                if (t == null && TimeNumbers.isNumber(cell)) {
                    t = TimeNumbers.read(cell, unit);
                } else if (t == null && Durations.isDuration(cell)) {
                    t = Durations.read(cell);
                } else if (t == null) {
                    texts = texts == null ? texts(order) : texts;
                    t = new Timestamp(texts.nanos(cell, previous), Timestamp.Form.ISO, cell);
                }
                times[row] = t;
                previous = t;
            } catch (DateTimeException e) {
                throw cell.isEmpty()
                        ? locator.refuse("missing-timestamp", row, "is empty; every row needs its time")
                        : locator.refuse(
                                "invalid-timestamp",
                                row,
                                "is " + IngestException.quote(cell) + ", which " + e.getMessage());
            }
        }
        return times;
    }

    /**
     * The wrong order fails, or turns a midnight into a month. Where it does neither the steps are the same either way,
     * and so are the estimates; only the date is in doubt.
     */
    private Timestamp[] readEitherWay(DateOrder customary) {
        DateOrder other = customary == DateOrder.MDY ? DateOrder.DMY : DateOrder.MDY;
        long[] swapped = nanosOrNull(other);
        Timestamp[] usual = readOrNull(customary);
        long usualSpan =
                usual == null ? Long.MAX_VALUE : span(Arrays.stream(usual).mapToLong(Timestamp::nanos), customary);
        boolean swap = swapped != null && span(Arrays.stream(swapped), other) < usualSpan;
        DateOrder order = swap ? other : customary;
        Timestamp[] times = swap ? read(other) : usual;
        if (times == null) {
            return read(customary);
        }
        Timestamp latest = context.clock().latest();
        if (latest != null && reread(latest, order) != latest.nanos()) {
            throw locator.refuse(
                    "ambiguous-date",
                    0,
                    "is `%s`, which shows that day and month were swapped in the earlier frames (`%s`); make a new session with `format.dateOrder` set to `%s`"
                            .formatted(times[0], latest, order));
        }
        if (latest == null
                && usual != null
                && swapped != null
                && usualSpan == span(Arrays.stream(swapped), other)
                && usual[0].nanos() != swapped[0]) {
            context.warn(
                    "date-order-assumed",
                    "`%s` was read as `%s`. The estimates are the same either way; `format.dateOrder` settles the date."
                            .formatted(times[0], order));
        }
        return times;
    }

    private long @Nullable [] nanosOrNull(DateOrder order) {
        Timestamp[] times = readOrNull(order);
        return times == null
                ? null
                : Arrays.stream(times).mapToLong(Timestamp::nanos).toArray();
    }

    private Timestamp @Nullable [] readOrNull(DateOrder order) {
        try {
            return read(order);
        } catch (IngestException e) {
            return null;
        }
    }

    /** Of the batch together with the stream's latest frame, were all read in this order. */
    private long span(LongStream nanos, DateOrder order) {
        LongSummaryStatistics all = nanos.summaryStatistics();
        Timestamp latest = context.clock().latest();
        if (latest != null) {
            all.accept(reread(latest, order));
        }
        return all.getMax() - all.getMin();
    }

    /** It is 1970 where the order cannot read the stamp. */
    private long reread(Timestamp t, DateOrder order) {
        try {
            return TimeTexts.customaryOrder(t.text()) == null
                    ? t.nanos()
                    : texts(order).nanos(t.text(), t);
        } catch (DateTimeException e) {
            return 0;
        }
    }

    private TimeTexts texts(DateOrder order) {
        return new TimeTexts(ZoneId.of(context.format().timeZone()), order);
    }

    /** Small numbers are taken for seconds, but their steps can show that they are not. */
    private void requireLikelyUnit(Timestamp[] times) {
        if (unit != TimeUnit.AUTO || times.length < 3 || !TimeNumbers.isNumber(cells.get(0))) {
            return;
        }
        double first = times[0].nanos() / 1e9;
        double step = Math.abs(times[times.length - 1].secondsSince(times[0])) / (times.length - 1);
        if (first > 25_569 && first < 80_000 && step > 0 && step < 5e-6) {
            throw locator.refuse(
                    "ambiguous-time",
                    0,
                    "is " + times[0]
                            + ", with steps too small for seconds; if these are Excel's days, set `format.timeUnit` to `days`, or else to `s`");
        }
        double shortest = IntStream.range(1, Math.min(times.length, 10))
                .mapToDouble(k -> Math.abs(times[k].secondsSince(times[k - 1])))
                .min()
                .orElse(0);
        if (shortest >= 4 && first < 1e9 && times.length >= 10) {
            throw locator.refuse(
                    "ambiguous-time",
                    0,
                    "is " + times[0] + ", and as seconds the frames would be " + Math.round(shortest)
                            + " s apart; set `format.timeUnit` to `ms`, `us` or `ns`, or to `s` if that is so");
        }
    }
}
