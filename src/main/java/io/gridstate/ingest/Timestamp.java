package io.gridstate.ingest;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.regex.Pattern;

/**
 * The instant of a frame.
 *
 * @param nanos from the user's own zero for seconds, from 1970 in UTC for ISO-8601
 * @param text as it was sent, so that replies can be joined to the user's own table; a JSON number for {@code SECONDS}
 */
public record Timestamp(long nanos, Form form, String text) {
    public enum Form {
        SECONDS("a number of seconds"),
        ISO("an ISO-8601 string");

        private final String description;

        Form(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }
    }

    private static final long NANOS_PER_SECOND = 1_000_000_000L;
    /** Within this, the difference of any two stamps fits a long. It reaches the year 2115. */
    private static final long MAX_SECONDS = 4_600_000_000L;
    /** Below this a double resolves an eighth of a nanosecond, so the digits need not be read again. */
    private static final double DOUBLE_SUFFICES = 1e6;

    private static final int MAX_TEXT = 40;
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

    /**
     * Reads a number of seconds or an ISO-8601 date and time.
     *
     * @throws DateTimeException saying what would be right
     */
    public static Timestamp parse(String text) {
        return NUMBER.matcher(text).matches() ? ofSeconds(Double.parseDouble(text), text) : ofIso(text);
    }

    /** From a JSON number, given both as its value and as its digits. */
    static Timestamp ofSeconds(double seconds, String digits) {
        if (!(Math.abs(seconds) <= MAX_SECONDS)) {
            throw new DateTimeException("is not a time in seconds, which lies within ±4.6e9;"
                    + " divide epoch milliseconds by 1000, or send ISO-8601 strings");
        }
        long nanos = Math.abs(seconds) < DOUBLE_SUFFICES
                ? Math.round(seconds * NANOS_PER_SECOND)
                : new BigDecimal(digits)
                        .movePointRight(9)
                        .setScale(0, RoundingMode.HALF_UP)
                        .longValueExact();
        return new Timestamp(nanos, Form.SECONDS, digits.length() <= MAX_TEXT ? digits : Double.toString(seconds));
    }

    /** A space may stand for the {@code T}, as pandas writes it. A time without an offset is UTC. */
    static Timestamp ofIso(String text) {
        Instant instant;
        try {
            TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parse(text.replace(' ', 'T'));
            instant = parsed.isSupported(ChronoField.INSTANT_SECONDS)
                    ? Instant.from(parsed)
                    : LocalDateTime.from(parsed).toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw new DateTimeException(
                    "is neither a number of seconds, such as 0.5, nor an ISO-8601 string, such as"
                            + " \"2025-03-01T12:00:00.5Z\"",
                    e);
        }
        if (Math.abs(instant.getEpochSecond()) > MAX_SECONDS) {
            throw new DateTimeException("lies outside the years 1825 to 2114");
        }
        return new Timestamp(instant.getEpochSecond() * NANOS_PER_SECOND + instant.getNano(), Form.ISO, text);
    }

    public double secondsSince(Timestamp earlier) {
        return (nanos - earlier.nanos) / (double) NANOS_PER_SECOND;
    }

    @Override
    public String toString() {
        return text;
    }
}
