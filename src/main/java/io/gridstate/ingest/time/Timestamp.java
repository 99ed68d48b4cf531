package io.gridstate.ingest.time;

import io.gridstate.ingest.payload.FormatSettings;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.regex.Pattern;

/**
 * The instant of a frame.
 *
 * @param nanos from the user's own zero for seconds, from 1970 in UTC for dates and epoch counts
 * @param text as it was sent, so that replies can be joined to the user's own table; a JSON number for {@code SECONDS}
 */
public record Timestamp(long nanos, Form form, String text) {
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

    public enum Form {
        /** Any number: seconds, or an epoch count. */
        SECONDS("a number"),
        /** Any text: ISO-8601, or a local spelling. */
        ISO("a date or a time of day");

        private final String description;

        Form(String description) {
            this.description = description;
        }

        public String description() {
            return description;
        }
    }

    public static final long NANOS_PER_SECOND = 1_000_000_000L;
    /** Within this, the difference of any two stamps fits a long. It reaches the year 2115. */
    static final long MAX_SECONDS = 4_600_000_000L;

    /**
     * Reads a time that stands alone: a number of seconds, an epoch count, or a date and time (UTC without an offset).
     *
     * @throws DateTimeException saying what would be right
     */
    public static Timestamp parse(String text) {
        if (TimeNumbers.isNumber(text)) {
            return TimeNumbers.read(text, FormatSettings.TimeUnit.AUTO);
        }
        return new Timestamp(
                new TimeTexts(ZoneOffset.UTC, FormatSettings.DateOrder.AUTO).nanos(text, null), Form.ISO, text);
    }

    /** A stamp of our own making, for an instant that the file does not spell out. */
    public static Timestamp of(long nanos, Form form) {
        String text = form == Form.ISO
                ? Instant.ofEpochSecond(0, nanos).toString()
                : BigDecimal.valueOf(nanos, 9).stripTrailingZeros().toPlainString();
        return new Timestamp(nanos, form, text);
    }

    public double secondsSince(Timestamp earlier) {
        return (nanos - earlier.nanos) / (double) NANOS_PER_SECOND;
    }

    @Override
    public String toString() {
        return text;
    }

    /** Replies write a time in seconds as a bare number, so its text must be one. */
    public boolean hasValidText() {
        return form != Form.SECONDS || JSON_NUMBER.matcher(text).matches();
    }
}
