package io.gridstate.ingest.units;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.units.StatedUnit.Quantity;
import org.jspecify.annotations.Nullable;

/** The factors that take the user's values to per unit on the nameplate, with current flowing out of the device. */
public record Scales(Source source) {
    public static final double ROOT_3 = Math.sqrt(3);

    /** So that a missing rating is refused with the session, and not with its first batch. */
    public static void requireBase(Source source) {
        Scales scales = new Scales(source);
        scales.voltage(null, Phasor.V);
        scales.current(null);
        scales.power(null);
    }

    /** Per-unit line voltages are on the line-to-line base. */
    public double voltage(@Nullable StatedUnit stated, Phasor phasor) {
        Units.Voltage unit = source.units().voltage();
        double volts = factor(stated, Quantity.VOLTAGE, unit.volts);
        if (Double.isNaN(volts)) {
            return 1;
        }
        boolean lineToLine = phasor.isLineToLine() || (unit.isLineToLine() && (stated == null || phasor == Phasor.V));
        return volts * (lineToLine ? 1 : ROOT_3) / volts("voltage");
    }

    public double current(@Nullable StatedUnit stated) {
        double amperes = factor(stated, Quantity.CURRENT, source.units().current().amperes);
        return Double.isNaN(amperes) ? dataBase() : amperes * ROOT_3 * volts("current") / voltAmperes("current");
    }

    public double power(@Nullable StatedUnit stated) {
        double watts = factor(stated, Quantity.POWER, source.units().power().watts);
        return Double.isNaN(watts) ? dataBase() : watts / voltAmperes("power");
    }

    public double angle(@Nullable StatedUnit stated) {
        return stated != null && stated.quantity() == Quantity.ANGLE
                ? stated.factor()
                : source.units().angle().radians;
    }

    public double direction() {
        return source.units().currentDirection() == Units.Direction.OUT ? 1 : -1;
    }

    /** For a signal of the device's own, other than its terminal phasors. A regulator's reference stays per unit. */
    public double of(Signal signal, @Nullable StatedUnit stated) {
        return switch (signal.name()) {
            case "p", "q" -> direction() * power(stated);
            case "p_ref", "q_ref" -> power(stated);
            case "v_g", "v_mag" -> voltage(stated, Phasor.V);
            default -> 1;
        };
    }

    /** What one per unit of the data's current or power is on the rating. */
    private double dataBase() {
        Double given = source.dataMva();
        Double rating = source.mva();
        if (given == null) {
            return 1;
        }
        if (rating == null) {
            throw IngestException.inBody(
                    "missing-field",
                    "base.mva",
                    "`base.mva`, the device's three-phase rating, is required with `base.dataMva`");
        }
        return given / rating;
    }

    private static double factor(@Nullable StatedUnit stated, Quantity quantity, double ofSettings) {
        if (stated == null) {
            return ofSettings;
        }
        return stated.quantity() == quantity ? stated.factor() : Double.NaN;
    }

    private double volts(String quantity) {
        return 1e3 * rating(source.kv(), "base.kv", "rated line-to-line voltage", quantity);
    }

    private double voltAmperes(String quantity) {
        return 1e6 * rating(source.mva(), "base.mva", "three-phase rating", quantity);
    }

    private static double rating(@Nullable Double value, String field, String meaning, String quantity) {
        if (value == null) {
            throw IngestException.inBody(
                    "missing-field",
                    field,
                    "`%s`, the device's %s, is required where the %s is not in per unit"
                            .formatted(field, meaning, quantity));
        }
        return value;
    }
}
