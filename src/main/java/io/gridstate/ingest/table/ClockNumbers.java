package io.gridstate.ingest.table;

import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.time.Timestamp;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a time of day that was written without its colons, as {@code hhmmss.fff} or {@code hhmmssfff}. Within a minute
 * it has the steps of seconds, so it is read as a clock only where something shows it to be one.
 */
final class ClockNumbers {
    private static final Pattern DATED = Pattern.compile("((?:19|20)\\d{6})(\\d{6})(?:\\.?(\\d{3})|\\.(\\d*))?");
    private static final Pattern CLOCK = Pattern.compile("(\\d\\d):(\\d\\d):(\\d\\d)");
    private static final int DAY = 86_400;

    private ClockNumbers() {}

    /**
     * The stamps with their colons, or else as they are.
     *
     * @param isStated whether the column's header names the form
     */
    static List<String> withColons(List<String> cells, boolean isStated, ReadContext context) {
        if (cells.isEmpty()) {
            return cells;
        }
        String first = cells.get(0);
        if (first.length() >= 14 && DATED.matcher(first).matches()) {
            return TimeColumn.cells(cells.size(), row -> dated(cells.get(row)));
        }
        int millis = first.indexOf('.') < 0 && first.length() > 6 ? 3 : 0;
        Timestamp latest = context.clock().latest();
        boolean followsSeconds = latest != null && latest.form() == Timestamp.Form.SECONDS;
        int previous = latest != null && followsSeconds ? digits(latest.text(), millis) : digits(first, millis);
        boolean turnsTheMinute = false;
        for (int row = 0; row < cells.size() && previous >= 0; row++) {
            int next = digits(cells.get(row), millis);
            turnsTheMinute |= previous % 100 == 59 && next == digits((seconds(previous) + 1) % DAY);
            previous = next;
        }
        if (previous < 0) {
            return cells;
        }
        if (followsSeconds) {
            if (turnsTheMinute) {
                context.warn(
                        "time-form-doubtful",
                        "The time jumps from second 59 to 00 as a time of day written hhmmss does, but this session has read it as seconds, which makes a gap of it. If it is one, write it with colons or head its column `hhmmss`, in a new session.");
            }
            return cells;
        }
        boolean isPadded = first.startsWith("0") && digits(first, millis) >= 10_000;
        if (!isStated && !turnsTheMinute && !isPadded && !follows(digits(first, millis), latest)) {
            return cells;
        }
        if (!isStated && latest == null) {
            context.warn(
                    "time-form-assumed",
                    "`%s` was read as the time of day %s, written hhmmss. If it counts seconds, set `format.timeUnit` to `s`."
                            .formatted(first, clock(first, millis)));
        }
        return TimeColumn.cells(cells.size(), row -> clock(cells.get(row), millis));
    }

    /** Whether the stream's latest stamp is a time of day within the hour. */
    private static boolean follows(int digits, @Nullable Timestamp latest) {
        Matcher clock = CLOCK.matcher(latest == null ? "" : latest.text());
        return clock.find()
                && Math.abs(Math.IEEEremainder(
                                seconds(digits)
                                        - seconds(Integer.parseInt(clock.group().replace(":", ""))),
                                DAY))
                        < 3600;
    }

    /** The six digits before the fraction, as a number; -1 if they are no time of day. */
    private static int digits(String cell, int millis) {
        int point = cell.indexOf('.');
        int end = point < 0 ? cell.length() - millis : point;
        int digits = 0;
        for (int at = 0; at < cell.length(); at++) {
            int digit = cell.charAt(at) - '0';
            if (end > 6 || (at != point && (digit < 0 || digit > 9))) {
                return -1;
            }
            digits = at < end ? 10 * digits + digit : digits;
        }
        return end > 0 && digits < 240_000 && digits / 100 % 100 < 60 && digits % 100 < 60 ? digits : -1;
    }

    private static int digits(int seconds) {
        return seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60;
    }

    private static int seconds(int digits) {
        return digits / 10_000 * 3600 + digits / 100 % 100 * 60 + digits % 100;
    }

    private static String clock(String cell, int millis) {
        int point = cell.indexOf('.');
        String fraction = cell.substring(point < 0 ? cell.length() - millis : point + 1);
        return LocalTime.ofSecondOfDay(seconds(digits(cell, millis))).format(DateTimeFormatter.ISO_LOCAL_TIME)
                + (fraction.isEmpty() ? "" : "." + fraction.substring(0, Math.min(9, fraction.length())));
    }

    private static String dated(String cell) {
        Matcher parts = DATED.matcher(cell);
        if (!parts.matches()) {
            return cell;
        }
        String fraction = Objects.requireNonNullElse(parts.group(3), Objects.requireNonNullElse(parts.group(4), ""));
        return parts.group(1) + "T" + parts.group(2) + (fraction.isEmpty() ? "" : "." + fraction);
    }
}
