package io.gridstate.ingest.time;

import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a time that is a number. It works on the digits, because epoch nanoseconds and ticks exceed a double. */
public final class TimeNumbers {
    /** Where .NET's ticks of 100 ns since the year 1 pass 1970. */
    private static final BigDecimal TICKS_AT_EPOCH = new BigDecimal("621355968000000000");

    private static final BigDecimal EXCEL_DAYS_AT_EPOCH = BigDecimal.valueOf(25_569);
    /** MATLAB counts from the year 0. */
    private static final BigDecimal MATLAB_DAYS_AT_EPOCH = BigDecimal.valueOf(719_529);

    private static final BigDecimal MILLIS_PER_DAY = BigDecimal.valueOf(86_400_000);
    private static final BigDecimal MOST_NANOS = BigDecimal.valueOf(Timestamp.MAX_SECONDS * Timestamp.NANOS_PER_SECOND);
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final int LONGEST_TEXT = 40;
    private static final int LONGEST_NUMBER = 400;

    private TimeNumbers() {}

    public static boolean isNumber(String text) {
        return text.length() <= LONGEST_NUMBER
                && text.indexOf(':') < 0
                && NUMBER.matcher(text).matches();
    }

    /** From text for which {@link #isNumber} holds. */
    public static Timestamp read(String digits, TimeUnit unit) {
        Timestamp plain = plainSeconds(digits, unit);
        if (plain != null) {
            return plain;
        }
        double value = Double.parseDouble(digits);
        if (!(Math.abs(value) < 1e19)) {
            throw outOfRange(unit);
        }
        // A huge negative exponent would keep BigDecimal busy.
        BigDecimal exact = Math.abs(value) < 1e-20 ? BigDecimal.ZERO : new BigDecimal(digits);
        BigDecimal nanos = switch (unit == TimeUnit.AUTO ? bySize(value) : unit) {
            case AUTO, S -> exact.movePointRight(9);
            case MS -> exact.movePointRight(6);
            case US -> exact.movePointRight(3);
            case NS -> exact;
            case TICKS -> exact.subtract(TICKS_AT_EPOCH).movePointRight(2);
            // Digits beyond the millisecond are mostly the rounding of a double.
            case DAYS ->
                exact.subtract(isMatlabDay(value) ? MATLAB_DAYS_AT_EPOCH : EXCEL_DAYS_AT_EPOCH)
                        .multiply(MILLIS_PER_DAY)
                        .setScale(0, RoundingMode.HALF_UP)
                        .movePointRight(6);
        };
        if (nanos.abs().compareTo(MOST_NANOS) > 0) {
            throw outOfRange(unit);
        }
        boolean fitForJson =
                digits.length() <= LONGEST_TEXT && JSON_NUMBER.matcher(digits).matches();
        String text = fitForJson ? digits : exact.round(MathContext.DECIMAL128).toString();
        return new Timestamp(nanos.setScale(0, RoundingMode.HALF_UP).longValueExact(), Timestamp.Form.SECONDS, text);
    }

    /** From 1970 to 2114. As Excel's days, these would lie two thousand years ahead. */
    public static boolean isMatlabDay(double value) {
        return value >= 719_529 && value < 772_500;
    }

    /** The common case, such as {@code 12.033}, read without allocation; null for any other text. */
    public static @Nullable Timestamp plainSeconds(String text, TimeUnit unit) {
        int length = text.length();
        if ((unit != TimeUnit.AUTO && unit != TimeUnit.S) || length > LONGEST_TEXT) {
            return null;
        }
        int at = 0;
        long seconds = 0;
        for (; at < length && at < 10 && isDigit(text.charAt(at)); at++) {
            seconds = 10 * seconds + (text.charAt(at) - '0');
        }
        if (at == 0 || (at > 1 && text.charAt(0) == '0') || seconds >= Timestamp.MAX_SECONDS) {
            return null;
        }
        long nanos = seconds * Timestamp.NANOS_PER_SECOND;
        if (at < length && (text.charAt(at++) != '.' || at == length)) {
            return null;
        }
        for (long worth = Timestamp.NANOS_PER_SECOND; at < length; at++, worth /= 10) {
            char digit = text.charAt(at);
            if (!isDigit(digit)) {
                return null;
            }
            nanos += worth == 1 && digit >= '5' ? 1 : (digit - '0') * (worth / 10);
        }
        return new Timestamp(nanos, Timestamp.Form.SECONDS, text);
    }

    /** An epoch count gives its unit away, because in any other unit it would be no date of our time. */
    private static TimeUnit bySize(double value) {
        if (Math.abs(value) <= Timestamp.MAX_SECONDS) {
            return TimeUnit.S;
        } else if (value >= 3e11 && value <= 4.6e12) {
            return TimeUnit.MS;
        } else if (value >= 3e14 && value <= 4.6e15) {
            return TimeUnit.US;
        } else if (value >= 6.2e17 && value < 6.7e17) {
            return TimeUnit.TICKS;
        } else if (value >= 6.7e17) {
            return TimeUnit.NS;
        }
        throw outOfRange(TimeUnit.AUTO);
    }

    private static DateTimeException outOfRange(TimeUnit unit) {
        return new DateTimeException(
                unit == TimeUnit.AUTO
                        ? "is too large for seconds, and is no date as epoch milliseconds, microseconds, nanoseconds or .NET ticks; say what it counts with `format.timeUnit`"
                        : "lies outside the years 1825 to 2114 when read as `" + unit + "`; check `format.timeUnit`");
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
