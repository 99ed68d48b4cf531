package io.gridstate.ingest.time;

import io.gridstate.ingest.payload.FormatSettings.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time that is text: ISO-8601, the usual local spellings of a date and time, or a time of day alone. */
public record TimeTexts(ZoneId zone, DateOrder order) {
    private static final String CLOCK =
            "(?<h>\\d{1,2})[:.](?<m>\\d\\d|(?<=:)\\d(?=:))(?:[:.](?<s>\\d\\d|(?<=:)\\d)(?:(?:[.,]|:(?=\\d{1,3}\\b))(?<f>\\d{1,12}))?)?";
    private static final String SUFFIX =
            " ?(?<half>[ap]\\.?m\\.?)? ?(?<zone>[a-z]{1,4})?(?<offset> ?[-+]\\d\\d?(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?";
    private static final Pattern DATED = Pattern.compile(
            "(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?<a>\\d{1,4}|[a-z]{3,9})(?<mark>[-/. ]) ?(?<b>\\d{1,2}|[a-z]{3,9})[-/., ] ?(?<c>\\d{1,4})(?:[T_:]|[.,]? +)"
                    + CLOCK + SUFFIX);
    private static final Pattern COMPACT = Pattern.compile(
            "(?i)(?<a>\\d{4})(?<b>\\d\\d)(?<c>\\d\\d)[T_ ](?<h>\\d\\d):?(?<m>\\d\\d):?(?<s>\\d\\d)(?:[.,](?<f>\\d{1,12}))?"
                    + SUFFIX);
    /** Also a pandas Timedelta, and the minutes and seconds that Excel shows. */
    private static final Pattern UNDATED = Pattern.compile(
            "(?i)(?:(?<days>-?\\d{1,4}) days?,? \\+?)?(?:(?<h>\\d{1,2}):)?(?<m>\\d{1,2}):(?<s>\\d\\d|(?<=:\\d{1,2}:)\\d)(?:(?:[.,]|:(?=\\d{3}$))(?<f>\\d{1,12}))? ?(?<half>[ap]m)?");

    private static final Pattern DATE_ALONE = Pattern.compile("\\d{1,4}([-/.])(\\d{1,2}|[A-Za-z]{3})\\1\\d{1,4}");
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    /** Only those that mean one offset the world over. */
    private static final Map<String, Integer> ZONE_HOURS =
            Map.of("Z", 0, "UTC", 0, "GMT", 0, "CET", 1, "CEST", 2, "EDT", -4, "MST", -7, "MDT", -6, "PDT", -7);

    private static final int LONGEST = 80;
    private static final long HOUR = 3600 * Timestamp.NANOS_PER_SECOND;

    public static boolean isTime(String text) {
        return text.indexOf(':') >= 0
                ? dated(text) != null || isUndated(text)
                : text.length() > 14 && dated(text) != null;
    }

    public static boolean isUndated(String text) {
        return text.length() <= LONGEST && UNDATED.matcher(text).matches();
    }

    public static boolean isDateAlone(String text) {
        return DATE_ALONE.matcher(text).matches();
    }

    /** The order that a date's separator suggests; null where its spelling leaves no choice. */
    public static @Nullable DateOrder customaryOrder(String text) {
        Matcher parts = text.length() > 4 && text.charAt(4) == '-' ? null : dated(text);
        if (parts == null || parts.group("a").length() > 2 || !isNumber(parts.group("b"))) {
            return null;
        }
        return parts.group("mark").equals("/") ? DateOrder.MDY : DateOrder.DMY;
    }

    /**
     * Nanoseconds from 1970 in UTC, or from midnight for a time of day.
     *
     * @param previous settles which day a time of day is on, and which of the two hours as summer time ends
     * @throws DateTimeException saying what would be right
     */
    public long nanos(String text, @Nullable Timestamp previous) {
        long quick = plainIso(text);
        if (quick != Long.MIN_VALUE) {
            return quick;
        }
        Matcher parts = dated(text);
        if (parts != null) {
            return nanos(parts, previous);
        }
        parts = UNDATED.matcher(text);
        if (text.length() <= LONGEST && parts.matches()) {
            return undated(parts, previous);
        }
        throw new DateTimeException(
                isDateAlone(text)
                        ? "is a date with no time of day; export the time too, to the millisecond"
                        : "is neither a number of seconds, such as 0.5, nor a date and time, such as the ISO-8601 \"2025-03-01T12:00:00.5Z\"");
    }

    /** Streams mostly send {@code 2025-03-01T12:00:00.033Z}, which needs no regular expression. */
    private static long plainIso(String text) {
        int end = text.length() - 1;
        if (end < 19 || end > 29 || text.charAt(end) != 'Z' || !text.startsWith("20")) {
            return Long.MIN_VALUE;
        }
        String shape = "0000-00-00T00:00:00.000000000";
        for (int at = 0; at < end; at++) {
            char c = text.charAt(at);
            if (shape.charAt(at) == '0' ? c < '0' || c > '9' : c != shape.charAt(at)) {
                return Long.MIN_VALUE;
            }
        }
        LocalDateTime time = valid(() -> LocalDateTime.of(
                digits(text, 0, 4),
                digits(text, 5, 7),
                digits(text, 8, 10),
                digits(text, 11, 13),
                digits(text, 14, 16),
                digits(text, 17, 19)));
        long fraction = 0;
        for (int at = 20; at < shape.length(); at++) {
            fraction = 10 * fraction + (at < end ? text.charAt(at) - '0' : 0);
        }
        return time.toEpochSecond(ZoneOffset.UTC) * Timestamp.NANOS_PER_SECOND + fraction;
    }

    private static @Nullable Matcher dated(String text) {
        if (text.length() > LONGEST || text.contains(" day")) {
            return null;
        }
        Matcher parts = DATED.matcher(text);
        return parts.matches() || parts.usePattern(COMPACT).matches() ? parts : null;
    }

    private long nanos(Matcher parts, @Nullable Timestamp previous) {
        LocalDateTime local = valid(() -> date(parts).atTime(hour(parts), number(parts, "m"), number(parts, "s")));
        if (local.getYear() < 1825 || local.getYear() > 2114) {
            throw new DateTimeException("lies outside the years 1825 to 2114");
        }
        List<ZoneOffset> offsets = offsets(parts, local);
        if (offsets.isEmpty()) {
            throw new DateTimeException(
                    "does not exist in " + zone + ", whose clocks skip it; check `format.timeZone`");
        }
        long first = local.toEpochSecond(offsets.get(0)) * Timestamp.NANOS_PER_SECOND + fraction(parts);
        if (offsets.size() == 1 || previous == null) {
            return first;
        }
        long second = local.toEpochSecond(offsets.get(1)) * Timestamp.NANOS_PER_SECOND + fraction(parts);
        return Math.abs(second - previous.nanos()) < Math.abs(first - previous.nanos()) ? second : first;
    }

    private LocalDate date(Matcher parts) {
        String a = parts.group("a");
        String b = parts.group("b");
        String c = parts.group("c");
        DateOrder fields;
        if (!isNumber(a)) {
            fields = DateOrder.MDY;
        } else if (a.length() > 2 || (order == DateOrder.YMD && c.length() <= 2)) {
            fields = DateOrder.YMD;
        } else if (!isNumber(b)) {
            fields = DateOrder.DMY;
        } else {
            fields = order == DateOrder.AUTO ? customaryOrder(parts.group()) : order;
        }
        if (fields == DateOrder.YMD) {
            return date(a, b, c);
        }
        return fields == DateOrder.DMY ? date(c, b, a) : date(c, a, b);
    }

    private static LocalDate date(String year, String month, String day) {
        int y = Integer.parseInt(year);
        int m = isNumber(month)
                ? Integer.parseInt(month)
                : MONTHS.indexOf(month.substring(0, 3).toLowerCase(Locale.ROOT)) + 1;
        return LocalDate.of(
                year.length() > 2 ? y : y + (y < 70 ? 2000 : 1900), m, isNumber(day) ? Integer.parseInt(day) : 0);
    }

    private List<ZoneOffset> offsets(Matcher parts, LocalDateTime local) {
        String offset = parts.group("offset");
        String name = parts.group("zone");
        if (offset != null) {
            return List.of(valid(() -> ZoneOffset.of(offset.strip().replaceFirst("^([-+])(\\d:)", "$10$2"))));
        }
        if (name == null) {
            return zone.getRules().getValidOffsets(local);
        }
        Integer hours = ZONE_HOURS.get(name.toUpperCase(Locale.ROOT));
        if (hours != null) {
            return List.of(ZoneOffset.ofHours(hours));
        }
        if (zone.normalized().equals(ZoneOffset.UTC)) {
            throw new DateTimeException("has the zone `" + name
                    + "`, which means different offsets in different places; name the place with `format.timeZone`");
        }
        return zone.getRules().getValidOffsets(local);
    }

    private static long undated(Matcher parts, @Nullable Timestamp previous) {
        LocalTime time = valid(() -> LocalTime.of(hour(parts), number(parts, "m"), number(parts, "s")));
        long nanos = 24 * HOUR * number(parts, "days") + time.toNanoOfDay() + fraction(parts);
        if (previous == null || parts.group("days") != null) {
            return nanos;
        }
        long turn = parts.group("h") == null ? HOUR : 24 * HOUR;
        return nanos + turn * Math.round((previous.nanos() - nanos) / (double) turn);
    }

    private static int hour(Matcher parts) {
        String half = parts.group("half");
        int hour = number(parts, "h");
        return half == null || hour > 12 ? hour : hour % 12 + (Character.toLowerCase(half.charAt(0)) == 'p' ? 12 : 0);
    }

    private static long fraction(Matcher parts) {
        String digits = parts.group("f");
        if (digits == null) {
            return 0;
        }
        // After a colon they count milliseconds.
        return parts.group().charAt(parts.start("f") - 1) == ':'
                ? 1_000_000L * Integer.parseInt(digits)
                : digits(digits + "00000000", 0, 9);
    }

    private static int number(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    private static int digits(String text, int from, int to) {
        return Integer.parseInt(text, from, to, 10);
    }

    private static boolean isNumber(String field) {
        return field.charAt(0) <= '9';
    }

    private static <T> T valid(Supplier<T> value) {
        try {
            return value.get();
        } catch (DateTimeException e) {
            throw new DateTimeException(
                    "is no real date and time; if day and month are swapped, set `format.dateOrder`", e);
        }
    }
}
