package io.gridstate.ingest.units;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.KeywordSetting;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The units of the user's values. Each unit knows its size in SI units, which is NaN for per unit.
 *
 * @param currentShift degrees added to the current's angle; null for none
 */
public record Units(
        Voltage voltage,
        Current current,
        Angle angle,
        Power power,
        Direction currentDirection,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double currentShift) {
    public static final Units DEFAULT = of(null, null, null, null, null);

    public Units {
        if (currentShift != null && !(Math.abs(currentShift) <= 360)) {
            throw IngestException.inBody(
                    "out-of-range",
                    "units.currentShift",
                    "`units.currentShift` is " + currentShift + "; it must lie between -360 and 360 degrees");
        }
    }

    /** From the words of the API; null is the default. */
    public static Units of(
            @Nullable String voltage,
            @Nullable String current,
            @Nullable String angle,
            @Nullable String power,
            @Nullable String currentDirection) {
        return new Units(
                KeywordSetting.of("units.voltage", voltage, Voltage.PU),
                KeywordSetting.of("units.current", current, Current.PU),
                KeywordSetting.of("units.angle", angle, Angle.DEG),
                KeywordSetting.of("units.power", power, Power.PU),
                KeywordSetting.of("units.currentDirection", currentDirection, Direction.OUT),
                null);
    }

    public Units shifted(@Nullable Double degrees) {
        return new Units(voltage, current, angle, power, currentDirection, degrees);
    }

    public Units flowing(Direction direction) {
        return new Units(voltage, current, angle, power, direction, currentShift);
    }

    /** RMS, line to neutral or line to line. */
    public enum Voltage {
        PU("pu", Double.NaN),
        V_LN("V-LN", 1),
        V_LL("V-LL", 1),
        KV_LN("kV-LN", 1e3),
        KV_LL("kV-LL", 1e3);

        private final String word;
        public final double volts;

        Voltage(String word, double volts) {
            this.word = word;
            this.volts = volts;
        }

        public boolean isLineToLine() {
            return this == V_LL || this == KV_LL;
        }

        @Override
        public String toString() {
            return word;
        }
    }

    public enum Current {
        PU("pu", Double.NaN),
        A("A", 1),
        KA("kA", 1e3);

        private final String word;
        public final double amperes;

        Current(String word, double amperes) {
            this.word = word;
            this.amperes = amperes;
        }

        @Override
        public String toString() {
            return word;
        }
    }

    /** Of all three phases, for reactive power too. */
    public enum Power {
        PU("pu", Double.NaN),
        W("W", 1),
        KW("kW", 1e3),
        MW("MW", 1e6);

        private final String word;
        public final double watts;

        Power(String word, double watts) {
            this.word = word;
            this.watts = watts;
        }

        @Override
        public String toString() {
            return word;
        }
    }

    public enum Angle {
        DEG("deg", Math.PI / 180),
        RAD("rad", 1);

        private final String word;
        public final double radians;

        Angle(String word, double radians) {
            this.word = word;
            this.radians = radians;
        }

        @Override
        public String toString() {
            return word;
        }
    }

    /** Whether positive current and power flow out of the device or into it. */
    public enum Direction {
        OUT,
        IN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
