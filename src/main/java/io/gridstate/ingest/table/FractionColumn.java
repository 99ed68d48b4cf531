package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.table.Sheet.Column;
import io.gridstate.ingest.time.ReportingRates;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column that holds the fractions of the time's whole seconds, such as a PMU's {@code FRACSEC}. C37.118 counts it in a
 * time base that the PMU chooses and exports leave out, so the base is found from the counts.
 */
final class FractionColumn {
    private static final Pattern NAME = Pattern.compile(
            "(?:t|tv|time|timestamp|utc|frac(?:tion|sec)?)?(?:(ms|msecs?|millis?|millisec(?:ond)?s?)|([uµμ]s|[uµμ]secs?|micros?|microsec(?:ond)?s?)"
                    + "|(ns|nsecs?|nanos?|nanosec(?:ond)?s?))|(?:fra?c|fract|fraction(?:al)?|sub)(?:of)?(?:sec(?:ond)?s?)?|fos(?:pm)?");
    private static final Pattern WHOLE_SECONDS =
            Pattern.compile("(\\d{1,10}(?=[.0]*$)|.*?:\\d\\d:\\d\\d?)(?:\\.0*)?([^\\d.,:].*)?");
    /** The commonest first. */
    private static final long[] TIME_BASES = {1_000_000, 1 << 24, 1000, 10_000_000, 1_000_000_000, 1 << 20};
    /** Above it, C37.118's word holds the quality of the time. */
    private static final int COUNT_MASK = (1 << 24) - 1;

    private final List<String> seconds;
    private final Locator locator;
    private final double[] counts;

    private FractionColumn(List<String> seconds, Locator locator, double[] counts) {
        this.seconds = seconds;
        this.locator = locator;
        this.counts = counts;
    }

    /** Whether a column is named as fractions are, and the stamps lack theirs. */
    static boolean completes(List<String> stamps, Column column) {
        String key = Headers.key(column.name);
        Matcher name = NAME.matcher(key);
        return name.matches()
                && !key.equals("sub")
                && !stamps.isEmpty()
                // `Us` may be a voltage, and `time_ms` the whole time over again.
                && (!key.matches("[tu].*|ns") || holdsCounts(column, stamps.size(), statedBase(name)))
                && stamps.stream()
                        .allMatch(stamp -> WHOLE_SECONDS.matcher(stamp).matches());
    }

    private static boolean holdsCounts(Column column, int rows, double base) {
        return IntStream.range(0, rows)
                .mapToObj(column::cell)
                .allMatch(cell -> cell.matches("\\d{1,9}") && Integer.parseInt(cell) < base);
    }

    /** The stamps with their fractions. */
    static List<String> join(
            List<String> seconds, Column column, Sheet sheet, SheetNumbers numbers, ReadContext context) {
        double[] counts =
                numbers.read(column, IntStream.range(0, sheet.rows()).toArray()).real();
        FractionColumn fractions = new FractionColumn(seconds, sheet.locator(column), counts);
        Matcher name = NAME.matcher(Headers.key(Headers.unit(column.name)));
        double base = name.matches() || name.reset(Headers.key(column.name)).matches() ? statedBase(name) : Double.NaN;
        return fractions.joined(Double.isNaN(base) ? fractions.findBase(context) : base);
    }

    private static double statedBase(Matcher name) {
        return name.group(1) != null ? 1e3 : name.group(2) != null ? 1e6 : name.group(3) != null ? 1e9 : Double.NaN;
    }

    private List<String> joined(double base) {
        for (int row = 0; row < counts.length; row++) {
            if (!(counts[row] >= 0 && counts[row] < base)) {
                throw locator.refuse(
                        "invalid-timestamp", row, "must be a fraction of a second, from 0 to below " + (long) base);
            }
        }
        int digits = base == 1e3 ? 3 : base == 1e6 ? 6 : 9;
        long unit = Math.round(Math.pow(10, digits));
        return TimeColumn.cells(counts.length, row -> {
            long fraction = Math.min(unit - 1, Math.round(counts[row] / base * unit));
            return WHOLE_SECONDS
                    .matcher(seconds.get(row))
                    .replaceFirst("$1." + Long.toString(unit + fraction).substring(1) + "$2");
        });
    }

    private double findBase(ReadContext context) {
        if (largest() < 1) {
            return 1;
        }
        // All rows share their top byte where it is the quality of the time; counts of nanoseconds do not.
        if (counts.length > 1
                && Arrays.stream(counts)
                                .map(count -> (long) count >> 24)
                                .distinct()
                                .count()
                        == 1) {
            Arrays.setAll(counts, row -> (long) counts[row] & COUNT_MASK);
        }
        double step = BatchStatistics.median(IntStream.range(1, counts.length)
                .mapToDouble(row -> counts[row] - counts[row - 1])
                .filter(rise -> rise > 0));
        double atTurn = BatchStatistics.median(IntStream.range(1, counts.length)
                .filter(row ->
                        counts[row] < counts[row - 1] && !seconds.get(row).equals(seconds.get(row - 1)))
                .mapToDouble(row -> counts[row - 1] + step - counts[row]));
        double largest = largest();
        long[] possible =
                Arrays.stream(TIME_BASES).filter(base -> base > largest).toArray();
        OptionalLong shown = Arrays.stream(possible)
                .filter(base -> Math.abs(atTurn / base - 1) < 0.005)
                .findFirst();
        if (shown.isPresent()) {
            return shown.getAsLong();
        }
        // Where a second turns, the count came near its base. Some writers count the frames themselves.
        double base = Arrays.stream(possible)
                .filter(usual ->
                        !(usual > 2 * atTurn) && ReportingRates.isUsual(usual / step, Math.min(0.05, 1 / step) + 1e-3))
                .asDoubleStream()
                .findFirst()
                .orElse(
                        atTurn > largest
                                ? Math.rint(atTurn)
                                : Double.isNaN(step) && possible.length > 0 ? (double) possible[0] : Double.NaN);
        if (Double.isNaN(base)) {
            throw locator.refuse(
                    "ambiguous-time",
                    0,
                    "counts fractions of a second in a time base that these rows do not show; send more than a second, or add a unit to its name, as in `FRACSEC [us]`");
        }
        context.warn(
                "time-form-assumed",
                "The fractions of a second from %s on were read in a time base of %s. A unit in the column's name, as in `FRACSEC [us]`, settles it."
                        .formatted(locator.place(0), (long) base));
        return base;
    }

    private double largest() {
        return Arrays.stream(counts).filter(Double::isFinite).max().orElse(0);
    }
}
