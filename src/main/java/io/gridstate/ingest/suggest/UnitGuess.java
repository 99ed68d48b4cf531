package io.gridstate.ingest.suggest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.units.Phasor;
import io.gridstate.ingest.units.Scales;
import io.gridstate.ingest.units.Source;
import io.gridstate.ingest.units.StatedUnit;
import io.gridstate.ingest.units.StatedUnit.Quantity;
import io.gridstate.ingest.units.Units;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses the units of the mapped columns, and a nameplate that fits their values. */
final class UnitGuess {
    /** Usual system and generator voltages, in kV line to line. */
    private static final double[] RATED_KV = {
        0.208, 0.4, 0.48, 0.6, 0.69, 3.3, 4.16, 6.6, 10, 10.5, 11, 12.47, 13.8, 15, 15.75, 18, 20, 22, 24, 27, 33, 34.5,
        66, 69, 110, 115, 132, 138, 161, 220, 230, 275, 345, 400, 500, 765
    };

    /** Beyond this, a current or a power is not per unit. */
    private static final double MOST_PER_UNIT = 30;

    /** A column that a signal is mapped to. */
    record Mapped(Channel channel, ColumnSummary summary) {}

    private final Map<String, Mapped> channels;
    private final List<String> guessed = new ArrayList<>();

    UnitGuess(Map<String, Mapped> channels) {
        this.channels = channels;
    }

    /** With the current flowing out. The warnings say which units are guesses. */
    Units units(Source given, ReadContext context) {
        Units.Voltage voltage = voltage(given.kv());
        boolean perUnit = voltage == Units.Voltage.PU;
        Double kv = given.kv();
        Double mva = given.mva();
        String currents = "i[abc]?(_r|_i|_mag)?";
        double ratedAmperes = mva == null || kv == null ? Double.NaN : 1e3 * mva / kv / Scales.ROOT_3;
        double amperes = factor(currents, Quantity.CURRENT, bySize(level(currents), perUnit, ratedAmperes, 1, 1e3));
        double watts = factor(
                "[pq]",
                Quantity.POWER,
                bySize(level("[pq]"), perUnit, mva == null ? Double.NaN : 1e6 * mva, 1e6, 1e3, 1));
        Units units = new Units(
                voltage,
                Double.isNaN(amperes) ? Units.Current.PU : amperes > 1 ? Units.Current.KA : Units.Current.A,
                angle(context),
                Double.isNaN(watts)
                        ? Units.Power.PU
                        : watts > 1e3 ? Units.Power.MW : watts > 1 ? Units.Power.KW : Units.Power.W,
                Units.Direction.OUT,
                given.units().currentShift());
        if (!guessed.isEmpty()) {
            context.warn(
                    "units-guessed",
                    "The file does not state all its units; guessed from the size of its values: "
                            + String.join(", ", guessed) + ".");
        }
        if (mapped("p").anyMatch(power -> power.name().contains("POWR"))
                && units.power() == Units.Power.PU
                && given.dataMva() == null) {
            context.warn(
                    "base-guessed",
                    "PSS/E writes `POWR` and `VARS` on the study's base, mostly 100 MVA. Give that as `base.dataMva`, and the rating as `base.mva`.");
        }
        return units;
    }

    /**
     * The unit that brings a level nearest to half its rating, or else the usual one. NaN is per unit.
     *
     * @param units the usual one first
     */
    private static double bySize(double level, boolean voltageIsPerUnit, double rated, double... units) {
        if (voltageIsPerUnit && level < MOST_PER_UNIT) {
            return Double.NaN;
        }
        // An idle device must not pass for a loaded one in a larger unit.
        boolean usualFits = !(level * units[0] > 3 * rated || level * units[0] < 0.002 * rated);
        return usualFits
                ? units[0]
                : Arrays.stream(units)
                        .boxed()
                        .min(Comparator.comparingDouble(unit -> misfit(level * unit, rated / 2)))
                        .orElseThrow();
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

    /** The size of the largest of these signals. */
    private double level(String signals) {
        return mapped(signals)
                .mapToDouble(column -> column.alternates()
                        ? column.peak()
                        : Math.abs(Objects.requireNonNullElse(column.median(), 0.0)))
                .max()
                .orElse(1);
    }

    private Units.Voltage voltage(@Nullable Double kv) {
        String magnitudes = "v[abc]{0,2}(_r|_i|_mag)?";
        double level = level(magnitudes);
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
        if (channels.containsKey(Phasor.V.magnitude)
                || channels.containsKey(Phasor.V.real)
                || channels.containsKey(Phasor.V.whole)) {
            guessed.add("that the voltage is line to " + (lineToLine ? "line" : "neutral"));
        }
        if (volts > 1) {
            return lineToLine ? Units.Voltage.KV_LL : Units.Voltage.KV_LN;
        }
        return lineToLine ? Units.Voltage.V_LL : Units.Voltage.V_LN;
    }

    private static double misfit(double measured, double rated) {
        return Math.abs(Math.log(measured / rated));
    }

    private Units.Angle angle(ReadContext context) {
        Optional<StatedUnit> stated = stated(".*_ang").filter(unit -> unit.quantity() == Quantity.ANGLE);
        if (stated.isPresent() || mapped(".*_ang").findAny().isEmpty()) {
            return stated.isPresent() && stated.get().factor() == 1 ? Units.Angle.RAD : Units.Angle.DEG;
        }
        Map<String, double[]> angles = new LinkedHashMap<>();
        channels.forEach((signal, column) -> {
            if (signal.endsWith(Vocabulary.ANGLE) && column.summary().median() != null) {
                angles.put(signal, column.channel().values().get().real());
            }
        });
        List<double[]> phases = angles.entrySet().stream()
                .filter(angle -> angle.getKey().matches("v[abc].*"))
                .map(Map.Entry::getValue)
                .toList();
        for (Units.Angle unit : Units.Angle.values()) {
            double turn = 2 * Math.PI / unit.radians;
            if (phases.size() > 1
                    ? Angles.areAThirdApart(phases.get(0), phases.get(1), unit.radians)
                    : peak() <= 1.01 * turn
                            && angles.values().stream().anyMatch(values -> Angles.jumpsBy(values, turn))) {
                return unit;
            }
        }
        double lowest = mapped(".*_ang")
                .mapToDouble(column -> Objects.requireNonNullElse(column.min(), 0.0))
                .min()
                .orElse(0);
        if (peak() > 2 * Math.PI + 0.01) {
            guessed.add("that angles are degrees");
            return Units.Angle.DEG;
        }
        // Radians lie within ±π or from 0 to 2π, and leave a device a power factor that it can run at.
        double[] voltage = angles.get(Phasor.V.angle);
        double[] current = angles.get(Phasor.I.angle);
        boolean radians = (lowest >= 0 || peak() <= Math.PI + 0.01)
                && (voltage == null
                        || current == null
                        || BatchStatistics.median(IntStream.range(0, voltage.length)
                                        .mapToDouble(row -> Math.abs(Math.cos(voltage[row] - current[row]))))
                                > 0.5);
        Units.Angle unit = radians ? Units.Angle.RAD : Units.Angle.DEG;
        context.warn(
                "angle-unit-doubtful",
                "The angles have no unit and stay within ±%s, so they may be degrees or radians. `units.angle` = `%s` is a guess."
                        .formatted(BatchStatistics.rounded(peak()), unit));
        return unit;
    }

    private double peak() {
        return mapped(".*_ang").mapToDouble(ColumnSummary::peak).max().orElse(0);
    }

    /** As the first of the signals' columns to state a unit has it; NaN for per unit, or if none is mapped. */
    private double factor(String signals, Quantity quantity, double unstated) {
        Optional<StatedUnit> stated = stated(signals);
        if (stated.isPresent()) {
            return stated.get().quantity() == quantity ? stated.get().factor() : Double.NaN;
        }
        if (mapped(signals).findAny().isEmpty() || Double.isNaN(unstated)) {
            return Double.NaN;
        }
        guessed.add("the unit of the " + quantity.name().toLowerCase(Locale.ROOT));
        return unstated;
    }

    private Optional<StatedUnit> stated(String signals) {
        return mapped(signals)
                .map(column -> StatedUnit.of(column.unit()))
                .filter(Objects::nonNull)
                .findFirst();
    }

    private Stream<ColumnSummary> mapped(String signals) {
        return channels.entrySet().stream()
                .filter(channel -> channel.getKey().matches(signals))
                .map(channel -> channel.getValue().summary());
    }
}
