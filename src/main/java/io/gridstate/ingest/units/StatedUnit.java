package io.gridstate.ingest.units;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A unit as a file spells it.
 *
 * @param factor its size in volts, amperes, watts or radians
 */
public record StatedUnit(Quantity quantity, double factor) {
    public enum Quantity {
        VOLTAGE,
        CURRENT,
        POWER,
        ANGLE,
        PER_UNIT
    }

    private static final Pattern SPELLING =
            Pattern.compile("(k|m|kilo|mega)?(?:(v|volts?)|(a|amps?|amperes?)|(w|watts?|vars?))(?:rms)?");

    private static final Pattern DEGREES =
            Pattern.compile("(el(ec[a-z]*)?)?(deg[a-zé]*|dg|dgr|grad|grd|grados?|.?[°º˚])(el(ec[a-z]*)?)?");
    private static final Pattern PUNCTUATION = Pattern.compile("[\\s._()\\[\\]-]");

    /** However it is abbreviated or punctuated. */
    public static @Nullable StatedUnit of(String text) {
        String word = PUNCTUATION.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
        return switch (word) {
            case "rad", "rads", "radian", "radians", "radiant" -> new StatedUnit(Quantity.ANGLE, 1);
            case "pu", "perunit" -> new StatedUnit(Quantity.PER_UNIT, 1);
            default ->
                DEGREES.matcher(word).matches()
                        ? new StatedUnit(Quantity.ANGLE, Math.PI / 180)
                        : prefixed(SPELLING.matcher(word));
        };
    }

    /** Files are careless of case, but nobody records milliwatts, megavolts or mega-amperes. */
    private static @Nullable StatedUnit prefixed(Matcher unit) {
        if (!unit.matches()) {
            return null;
        }
        Quantity quantity =
                unit.group(2) != null ? Quantity.VOLTAGE : unit.group(3) != null ? Quantity.CURRENT : Quantity.POWER;
        String prefix = Objects.requireNonNullElse(unit.group(1), "");
        return new StatedUnit(
                quantity,
                switch (prefix) {
                    case "k", "kilo" -> 1e3;
                    case "mega" -> 1e6;
                    case "m" -> quantity == Quantity.POWER ? 1e6 : 1e-3;
                    default -> 1;
                });
    }
}
