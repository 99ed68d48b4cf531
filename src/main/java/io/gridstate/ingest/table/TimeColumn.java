package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.FormatSettings.DateOrder;
import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.time.TimeNumbers;
import io.gridstate.ingest.time.TimeTexts;
import io.gridstate.ingest.time.Timestamp;
import java.time.DateTimeException;
import java.time.ZoneId;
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
    private final List<String> cells;
    private final TimeUnit unit;
    private final Locator locator;
    private final ReadContext context;

    private TimeColumn(List<String> cells, TimeUnit unit, Locator locator, ReadContext context) {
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

    /** Numbers have a decimal point. */
    static Timestamp[] read(List<String> cells, TimeUnit unit, Locator locator, ReadContext context) {
        if (cells.isEmpty()) {
            return new Timestamp[0];
        }
        TimeColumn column = new TimeColumn(cells, unit, locator, context);
        DateOrder given = context.format().dateOrder();
        DateOrder customary = given == DateOrder.AUTO ? TimeTexts.customaryOrder(cells.get(0)) : null;
        Timestamp[] times = customary == null ? column.read(given) : column.readEitherWay(customary);
        column.requireLikelyUnit(times);
        return times;
    }

    private Timestamp[] read(DateOrder order) {
        TimeTexts texts = null;
        Timestamp[] times = new Timestamp[cells.size()];
        Timestamp previous = context.clock().latest();
        for (int row = 0; row < times.length; row++) {
            String cell = cells.get(row);
            try {
                Timestamp t = TimeNumbers.plainSeconds(cell, unit);
                if (t == null && TimeNumbers.isNumber(cell)) {
                    t = TimeNumbers.read(cell, unit);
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
        if (unit != TimeUnit.AUTO || times.length < 3 || times[0].form() != Timestamp.Form.SECONDS) {
            return;
        }
        double start = times[0].nanos() / 1e9;
        double step = Math.abs(times[times.length - 1].secondsSince(times[0])) / (times.length - 1);
        if (start > 25_569 && start < 80_000 && step > 0 && step < 5e-6) {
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
        if (shortest >= 4 && start < 1e9 && times.length >= 10) {
            throw locator.refuse(
                    "ambiguous-time",
                    0,
                    "is " + times[0] + ", and as seconds the frames would be " + Math.round(shortest)
                            + " s apart; set `format.timeUnit` to `ms`, `us` or `ns`, or to `s` if that is so");
        }
    }
}
