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
            Pattern.compile("(?i)(k|m|kilo|mega)?(?:(v|volts?)|(a|amps?|amperes?)|(w|watts?|vars?)) ?(?:rms)?");

    public static @Nullable StatedUnit of(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "deg", "degree", "degrees", "°", "º", "grad" -> new StatedUnit(Quantity.ANGLE, Math.PI / 180);
            case "rad", "radian", "radians" -> new StatedUnit(Quantity.ANGLE, 1);
            case "pu", "p.u.", "p.u" -> new StatedUnit(Quantity.PER_UNIT, 1);
            default -> prefixed(SPELLING.matcher(text.strip()));
        };
    }

    /** Files are careless of case, but nobody records milliwatts, megavolts or mega-amperes. */
    private static @Nullable StatedUnit prefixed(Matcher unit) {
        if (!unit.matches()) {
            return null;
        }
        Quantity quantity =
                unit.group(2) != null ? Quantity.VOLTAGE : unit.group(3) != null ? Quantity.CURRENT : Quantity.POWER;
        String prefix = Objects.requireNonNullElse(unit.group(1), "").toLowerCase(Locale.ROOT);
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
