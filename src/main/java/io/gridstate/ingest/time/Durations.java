package io.gridstate.ingest.time;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time that states its unit: {@code 0.5 sec} as MATLAB writes it, or an ISO-8601 duration as pandas does. */
public final class Durations {
    private static final Pattern COUNTED =
            Pattern.compile("(?i)([-+]?\\d{1,19}(?:[.,]\\d{0,20})?(?:e[-+]?\\d\\d?)?)\\h?"
                    + "(?:(s|secs?|seconds?)|(ms|msecs?|milliseconds?)|([uµμ]s|[uµμ]secs?|microseconds?)"
                    + "|(ns|nsecs?|nanoseconds?)|(mins?|minutes?)|(hrs?|hours?)|(days?))");
    /** In the order of the pattern's groups. */
    private static final long[] NANOS = {
        1_000_000_000L, 1_000_000L, 1000L, 1L, 60_000_000_000L, 3_600_000_000_000L, 86_400_000_000_000L
    };

    private static final Pattern ISO =
            Pattern.compile("-?P(-?\\d{1,5}D)?T(?=.)(-?\\d{1,6}H)?(-?\\d{1,8}M)?(-?\\d{1,10}([.,]\\d{1,9})?S)?");

    private Durations() {}

    public static boolean isDuration(String text) {
        return text.length() > 1
                && Character.isLetter(text.charAt(text.length() - 1))
                && (COUNTED.matcher(text).matches() || ISO.matcher(text).matches());
    }

    /**
     * As seconds, from text for which {@link #isDuration} holds.
     *
     * @throws DateTimeException if it is too long to be a time
     */
    public static Timestamp read(String text) {
        Matcher counted = COUNTED.matcher(text);
        BigDecimal nanos;
        if (counted.matches()) {
            int unit = 0;
            while (counted.group(unit + 2) == null) {
                unit++;
            }
            nanos = new BigDecimal(counted.group(1).replace(',', '.')).multiply(BigDecimal.valueOf(NANOS[unit]));
        } else {
            Duration duration = Duration.parse(text);
            nanos = BigDecimal.valueOf(duration.toSeconds())
                    .movePointRight(9)
                    .add(BigDecimal.valueOf(duration.toNanosPart()));
        }
        if (Math.abs(nanos.doubleValue()) > 1e9 * Timestamp.MAX_SECONDS) {
            throw new DateTimeException("is longer than any recording");
        }
        return Timestamp.of(nanos.setScale(0, RoundingMode.HALF_UP).longValue(), Timestamp.Form.SECONDS);
    }
}
