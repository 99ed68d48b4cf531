package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.time.ReportingRates;
import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds milliseconds or microseconds that were written as a count, so that {@code 53.33} is 53 s and 33 ms. Only their
 * steps tell them from decimals that lack their trailing zeros.
 */
final class UnpaddedFractions {
    private static final Pattern STAMP =
            Pattern.compile("(\\d+(?=\\.\\d+$)|.*:\\d\\d?)(?:[.,](\\d{1,9}))?([^\\d.,:].*)?");
    private static final int FEWEST_STEPS = 3;

    private UnpaddedFractions() {}

    /** The stamps with their leading zeros, or else as they are. */
    static List<String> padded(List<String> cells, ReadContext context) {
        int shortest = Integer.MAX_VALUE;
        int longest = 0;
        for (String cell : cells) {
            String fraction = fraction(cell);
            if (fraction.length() > 9 || (fraction.length() > 1 && fraction.charAt(0) == '0')) {
                return cells;
            }
            shortest = fraction.isEmpty() ? shortest : Math.min(shortest, fraction.length());
            longest = Math.max(longest, fraction.length());
        }
        int width = (longest + 2) / 3 * 3;
        if (shortest >= width || cells.size() < FEWEST_STEPS) {
            return cells;
        }
        double[] counted =
                cells.stream().mapToDouble(cell -> share(fraction(cell), width)).toArray();
        double[] decimal = cells.stream()
                .map(UnpaddedFractions::fraction)
                .mapToDouble(fraction -> share(fraction, fraction.length()))
                .toArray();
        Timestamp latest = context.clock().latest();
        if (!isEvener(counted, decimal)
                && (latest == null || !isEvener(after(latest, counted), after(latest, decimal)))) {
            return cells;
        }
        String example = cells.stream()
                .filter(cell ->
                        fraction(cell).length() < width && !fraction(cell).matches("0?"))
                .findFirst()
                .orElse(cells.get(0));
        context.warn(
                "time-form-assumed",
                "The fractions of a second lack their leading zeros: only so are the steps even. `%s` was read as `%s`."
                        .formatted(example, padded(example, width)));
        return TimeColumn.cells(cells.size(), row -> padded(cells.get(row), width));
    }

    /** As counts, most steps must be those of a reporting rate to the millisecond; as decimals, any even steps will do. */
    private static boolean isEvener(double[] counted, double[] decimal) {
        double[] steps = steps(counted);
        double period = 1.0 / ReportingRates.nearest(1 / usual(steps));
        long right = Arrays.stream(steps)
                .filter(step -> Math.abs(step - period) < 1.1e-3)
                .count();
        return right >= Math.max(FEWEST_STEPS, 0.8 * steps.length) && right > evenSteps(steps(decimal));
    }

    /** Whole seconds are left out, so that a stamp which is stray by an hour does not count. */
    private static double[] steps(double[] shares) {
        return IntStream.range(1, shares.length)
                .mapToDouble(k -> (shares[k] - shares[k - 1] + 1) % 1)
                .filter(step -> step > 1e-9)
                .toArray();
    }

    private static double usual(double[] steps) {
        return BatchStatistics.median(Arrays.stream(steps));
    }

    private static long evenSteps(double[] steps) {
        double usual = usual(steps);
        return Arrays.stream(steps)
                .filter(step -> Math.abs(step / usual - 1) < 0.4)
                .count();
    }

    private static double[] after(Timestamp latest, double[] shares) {
        return DoubleStream.concat(
                        DoubleStream.of(Math.floorMod(latest.nanos(), Timestamp.NANOS_PER_SECOND) / 1e9),
                        Arrays.stream(shares))
                .toArray();
    }

    private static double share(String digits, int width) {
        return digits.isEmpty() ? 0 : Integer.parseInt(digits) / Math.pow(10, width);
    }

    /** The digits after the last point or comma, unless that is a date's. */
    private static String fraction(String cell) {
        int from = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(',')) + 1;
        int to = from;
        while (from > 0 && to < cell.length() && cell.charAt(to) >= '0' && cell.charAt(to) <= '9') {
            to++;
        }
        return from > cell.indexOf(':') ? cell.substring(from, to) : "";
    }

    private static String padded(String cell, int width) {
        Matcher parts = STAMP.matcher(cell);
        return parts.matches() && parts.group(2) != null
                ? cell.substring(0, parts.start(2))
                        + "0".repeat(Math.max(0, width - parts.group(2).length()))
                        + cell.substring(parts.start(2))
                : cell;
    }
}
