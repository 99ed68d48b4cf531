package io.gridstate.ingest.payload;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The settings that settle what a file leaves open. Most files need none.
 *
 * @param timeZone of stamps that have no offset
 * @param frameRate the reporting rate that millisecond stamps are snapped to and that waveforms are turned into; null
 *     for the usual rates, and for one frame a cycle
 * @param encoding of text that has no byte-order mark and is not UTF-8; null to guess
 * @param start the ISO time from which relative times count; null to leave them relative
 */
public record FormatSettings(
        TimeUnit timeUnit,
        DateOrder dateOrder,
        String timeZone,
        @Nullable Double frameRate,
        DecimalMark decimalMark,
        @Nullable String encoding,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String start) {
    public static final FormatSettings DEFAULT = of(null, null, null, null, null, null, null);

    public FormatSettings {
        try {
            timeZone = ZoneId.of(timeZone).getId();
        } catch (DateTimeException e) {
            throw unknown("format.timeZone", timeZone, "a zone such as `Europe/Berlin`, or an offset such as `-07:00`");
        }
        if (encoding != null) {
            try {
                encoding = Charset.forName(encoding).name();
            } catch (IllegalArgumentException e) {
                throw unknown("format.encoding", encoding, "an encoding such as `windows-1251` or `GBK`");
            }
        }
        if (start != null) {
            instant(start, timeZone);
        }
        if (frameRate != null && !(frameRate >= 1 && frameRate <= 10_000)) {
            throw IngestException.inBody(
                    "out-of-range",
                    "format.frameRate",
                    "`format.frameRate` is " + frameRate + "; it must lie between 1 and 10000 frames a second");
        }
    }

    /** From the words of the API; null is the default. */
    public static FormatSettings of(
            @Nullable String timeUnit,
            @Nullable String dateOrder,
            @Nullable String timeZone,
            @Nullable Double frameRate,
            @Nullable String decimalMark,
            @Nullable String encoding,
            @Nullable String start) {
        return new FormatSettings(
                KeywordSetting.of("format.timeUnit", timeUnit, TimeUnit.AUTO),
                KeywordSetting.of("format.dateOrder", dateOrder, DateOrder.AUTO),
                timeZone == null ? "UTC" : timeZone,
                frameRate,
                KeywordSetting.of("format.decimalMark", decimalMark, DecimalMark.AUTO),
                encoding,
                start);
    }

    public @Nullable Instant startInstant() {
        return start == null ? null : instant(start, timeZone);
    }

    private static Instant instant(String start, String timeZone) {
        try {
            ZonedDateTime time = ZonedDateTime.parse(
                    start.length() == 10 ? start + "T00:00" : start.replace(' ', 'T'),
                    DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneId.of(timeZone)));
            if (time.getYear() < 1900 || time.getYear() > 2100) {
                throw new DateTimeException("the year is out of range");
            }
            return time.toInstant();
        } catch (DateTimeException e) {
            throw IngestException.inBody(
                    "invalid-timestamp",
                    "format.start",
                    "`format.start` is %s; it must be an ISO-8601 time from 1900 to 2100, such as `2024-03-14T09:26:53Z`"
                            .formatted(IngestException.quote(start)));
        }
    }

    /** What a time that is a number counts. Ticks are .NET's, and days are Excel's or MATLAB's. */
    public enum TimeUnit {
        AUTO,
        S,
        MS,
        US,
        NS,
        TICKS,
        DAYS;

        @Override
        public String toString() {
            return word(this);
        }
    }

    /** Of a date that does not start with a four-digit year. */
    public enum DateOrder {
        AUTO,
        MDY,
        DMY,
        YMD;

        @Override
        public String toString() {
            return word(this);
        }
    }

    /** Of a number such as 1,027, which either mark could have written. */
    public enum DecimalMark {
        AUTO,
        POINT,
        COMMA;

        @Override
        public String toString() {
            return word(this);
        }
    }

    private static String word(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }

    private static IngestException unknown(String field, String name, String wanted) {
        return IngestException.inBody(
                "unknown-name",
                field,
                "`%s` is %s; it must be %s".formatted(field, IngestException.quote(name), wanted));
    }
}
