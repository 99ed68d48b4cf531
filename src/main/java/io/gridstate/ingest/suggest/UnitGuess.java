package io.gridstate.ingest.suggest;

import io.gridstate.ingest.units.Scales;
import io.gridstate.ingest.units.StatedUnit;
import io.gridstate.ingest.units.StatedUnit.Quantity;
import io.gridstate.ingest.units.Units;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses the units of the mapped columns, and a nameplate that fits their values. */
final class UnitGuess {
    /** Usual system and generator voltages, in kV line to line. */
    private static final double[] RATED_KV = {
        0.208, 0.4, 0.48, 0.6, 0.69, 3.3, 4.16, 6.6, 10, 10.5, 11, 12.47, 13.8, 15, 15.75, 18, 20, 22, 24, 27, 33, 34.5,
        66, 69, 110, 115, 132, 138, 161, 220, 230, 275, 345, 400, 500, 765
    };

    private final Map<String, String> channels;
    private final Map<String, ColumnSummary> columns = new HashMap<>();

    UnitGuess(Map<String, String> channels, List<ColumnSummary> summaries) {
        this.channels = channels;
        summaries.forEach(column -> columns.put(column.name(), column));
    }

    /** With the current flowing out. */
    Units units(@Nullable Double kv) {
        Units.Voltage voltage = voltage(kv);
        boolean perUnit = voltage == Units.Voltage.PU;
        double amperes = factor("i[abc]?(_r|_mag)?", Quantity.CURRENT, perUnit ? Double.NaN : 1);
        double watts = factor("p", Quantity.POWER, perUnit ? Double.NaN : 1e6);
        double radians = factor(".*_ang", Quantity.ANGLE, angleBySize());
        return new Units(
                voltage,
                Double.isNaN(amperes) ? Units.Current.PU : amperes > 1 ? Units.Current.KA : Units.Current.A,
                radians == 1 ? Units.Angle.RAD : Units.Angle.DEG,
                Double.isNaN(watts)
                        ? Units.Power.PU
                        : watts > 1e3 ? Units.Power.MW : watts > 1 ? Units.Power.KW : Units.Power.W,
                Units.Direction.OUT);
    }

    /** The usual rating nearest to a measured line-to-line voltage, or else the voltage itself. */
    static double ratedKv(double measured) {
        double nearest = nearestKv(measured);
        return Math.abs(measured / nearest - 1) < 0.07
                ? nearest
                : BigDecimal.valueOf(measured).round(new MathContext(3)).doubleValue();
    }

    /** A round figure a little above a measured apparent power. */
    static double ratedMva(double measured) {
        return BigDecimal.valueOf(1.1 * measured)
                .round(new MathContext(1, RoundingMode.UP))
                .doubleValue();
    }

    private static double nearestKv(double measured) {
        return Arrays.stream(RATED_KV)
                .boxed()
                .min(Comparator.comparingDouble(kv -> Math.abs(Math.log(measured / kv))))
                .orElseThrow();
    }

    private Units.Voltage voltage(@Nullable Double kv) {
        String magnitudes = "v[abc]{0,2}(_r|_i|_mag)?";
        double level = mapped(magnitudes)
                .mapToDouble(column -> column.alternates()
                        ? column.peak()
                        : Math.abs(Objects.requireNonNullElse(column.median(), 0.0)))
                .max()
                .orElse(1);
        double volts = factor(
                magnitudes,
                Quantity.VOLTAGE,
                level < 1.6 ? Double.NaN : level > 800 || (kv != null && kv < 1) ? 1 : 1e3);
        if (Double.isNaN(volts)) {
            return Units.Voltage.PU;
        }
        // PMUs report a positive sequence line to neutral, but SCADA and simulators line to line.
        double asLine = level * volts / 1e3;
        double asPhase = asLine * Scales.ROOT_3;
        boolean lineToLine = channels.keySet().stream().anyMatch(signal -> signal.matches("v(ab|bc|ca).*"))
                || (channels.keySet().stream().noneMatch(signal -> signal.startsWith("va"))
                        && (kv == null
                                ? channels.containsKey("p") || misfit(asPhase, nearestKv(asPhase)) > 0.07
                                : misfit(asLine, kv) < misfit(asPhase, kv)));
        if (volts > 1) {
            return lineToLine ? Units.Voltage.KV_LL : Units.Voltage.KV_LN;
        }
        return lineToLine ? Units.Voltage.V_LL : Units.Voltage.V_LN;
    }

    private static double misfit(double measured, double rated) {
        return Math.abs(Math.log(measured / rated));
    }

    private double angleBySize() {
        double peak = mapped(".*_ang").mapToDouble(ColumnSummary::peak).max().orElse(Double.MAX_VALUE);
        return peak <= 2 * Math.PI + 0.01 ? 1 : Math.PI / 180;
    }

    /** As the first of the signals' columns to state a unit has it; NaN for per unit, or if none is mapped. */
    private double factor(String signals, Quantity quantity, double unstated) {
        return mapped(signals)
                .map(column -> StatedUnit.of(column.unit()))
                .filter(Objects::nonNull)
                .map(unit -> unit.quantity() == quantity ? unit.factor() : Double.NaN)
                .findFirst()
                .orElse(mapped(signals).findAny().isPresent() ? unstated : Double.NaN);
    }

    private Stream<ColumnSummary> mapped(String signals) {
        return channels.entrySet().stream()
                .filter(channel -> channel.getKey().matches(signals))
                .map(channel -> columns.get(channel.getValue()))
                .filter(Objects::nonNull);
    }
}
