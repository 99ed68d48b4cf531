package io.gridstate.ingest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.recording.Readings.Series;
import io.gridstate.ingest.units.Phasor;
import io.gridstate.ingest.units.Scales;
import io.gridstate.ingest.units.Units;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Holds a batch against the nameplate, to catch a wrong unit. A fault depresses the voltage, an inverter may idle and a
 * battery may charge, so it refuses only what no device does, and warns about the rest.
 */
final class Nameplate {
    /** Fewer frames than this may be a glitch. A stream that has had this many near the nameplate has the right unit. */
    static final int TELLING = 8;

    private static final double NOMINAL_BAND = 0.2;
    /** Above any lasting overvoltage, and below √3 times a low one. */
    private static final double HIGHEST_VOLTAGE = 1.5;
    /** Several times a machine's current into a fault at its terminals. */
    private static final double HIGHEST_CURRENT = 30;

    private static final double OVERLOAD = 2;
    private static final double IDLE = 0.003;
    /** So many frames, spread over a batch, are enough for a median. */
    private static final int SAMPLE = 2000;

    private final Readings readings;
    private final TerminalPhasors terminal;
    private final int[] rows;
    private final ReadContext context;
    private final Units units;
    private final boolean young;

    Nameplate(Readings readings, TerminalPhasors terminal, int[] order, ReadContext context) {
        this.readings = readings;
        this.terminal = terminal;
        this.context = context;
        rows = order;
        units = context.source().units();
        young = context.clock().nominalFrames() < TELLING;
    }

    /** Answers the stream's new count of frames near the nameplate. */
    int check() {
        for (TerminalPhasors.Sequences sequences : terminal.sequences()) {
            checkPhases(sequences);
        }
        int measured = 0;
        int nominal = 0;
        int firstHigh = -1;
        int overloaded = 0;
        for (int row : rows) {
            double voltage = terminal.voltage().magnitude(row);
            measured += Double.isNaN(voltage) ? 0 : 1;
            nominal += Math.abs(voltage - 1) < NOMINAL_BAND ? 1 : 0;
            firstHigh = firstHigh < 0 && voltage > HIGHEST_VOLTAGE ? row : firstHigh;
            overloaded += terminal.current().magnitude(row) > OVERLOAD ? 1 : 0;
        }
        boolean telling = measured >= TELLING || context.clock().nominalFrames() == 0;
        if (measured > 0 && 2 * nominal <= measured && telling) {
            checkVoltage(measured, nominal);
        }
        if (firstHigh >= 0) {
            context.warn(
                    "voltage-high",
                    "|V| is above %s pu, first at %s, where it is %s pu."
                            .formatted(
                                    HIGHEST_VOLTAGE,
                                    terminal.voltage().realLocator().place(firstHigh),
                                    BatchStatistics.rounded(terminal.voltage().magnitude(firstHigh))));
        }
        if (telling && (young || 2 * overloaded > measured)) {
            checkCurrent(2 * nominal > measured);
        }
        if (young && nominal > 0) {
            checkPower();
            checkAngles(measured);
        }
        return Math.min(TELLING, context.clock().nominalFrames() + nominal);
    }

    private void checkVoltage(int measured, int nominal) {
        double level = median(terminal.voltage()::magnitude);
        String finding = "|V| is about " + BatchStatistics.rounded(level) + " pu";
        // A dead bus shows noise near zero, not a steady thousandth.
        boolean steadyTrace = level < 0.01
                && measured >= TELLING
                && median(row -> Math.abs(terminal.voltage().magnitude(row) / level - 1)) < 0.05;
        if (level > HIGHEST_VOLTAGE
                || (steadyTrace && nominal == 0 && context.clock().nominalFrames() == 0)) {
            throw IngestException.inBody(
                    "nameplate-mismatch",
                    "units.voltage",
                    finding + " from " + start(terminal.voltage()) + " on; " + voltageAdvice(level));
        }
        if (young && nominal == 0) {
            context.warn(
                    "voltage-off-nameplate",
                    finding + ". Unless the whole batch lies in a disturbance, " + voltageAdvice(level) + ".");
        }
    }

    private String voltageAdvice(double level) {
        Double kv = context.source().kv();
        if (kv == null) {
            return "if the values are not per unit, set `units.voltage` and `base.kv`";
        }
        boolean stated = readings.signals().values().stream().anyMatch(series -> series.unit() != null);
        double given = level / voltageScale(units.voltage(), kv);
        for (Units.Voltage unit : Units.Voltage.values()) {
            if (!stated && Math.abs(given * voltageScale(unit, kv) - 1) < 0.15) {
                return "`units.voltage` is `%s`, but the values fit `%s`".formatted(units.voltage(), unit);
            }
        }
        return "check `units.voltage` and `base.kv`, which is %s but would have to be about %s"
                .formatted(BatchStatistics.rounded(kv), BatchStatistics.rounded(kv * level));
    }

    private static double voltageScale(Units.Voltage unit, double kv) {
        return unit == Units.Voltage.PU ? 1 : unit.volts * (unit.isLineToLine() ? 1 : Scales.ROOT_3) / (1e3 * kv);
    }

    private void checkCurrent(boolean voltageIsNominal) {
        double level = median(terminal.current()::magnitude);
        boolean fromPower = readings.get(IngestSettings.P) != null;
        String field = fromPower ? "units.power" : "units.current";
        Object unit = fromPower ? units.power() : units.current();
        String base = unit == Units.Power.PU || unit == Units.Current.PU
                ? "`base.mva`; per-unit values on a study's base need `base.dataMva`"
                : "`base.mva`";
        if (level > HIGHEST_CURRENT && (voltageIsNominal || !fromPower)) {
            throw IngestException.inBody(
                    "nameplate-mismatch",
                    field,
                    "|I| is about %s pu from %s on; check `%s`, which is `%s`, and %s"
                            .formatted(BatchStatistics.rounded(level), start(terminal.current()), field, unit, base));
        }
        boolean idle = young && level < IDLE && level > 0 && unit != Units.Power.PU && unit != Units.Current.PU;
        if (voltageIsNominal && (level > OVERLOAD || idle)) {
            context.warn(
                    "current-off-nameplate",
                    "|I| is about %s pu at normal voltage. Unless the device is %s, check `%s`, which is `%s`, and %s."
                            .formatted(
                                    BatchStatistics.rounded(level), idle ? "idle" : "overloaded", field, unit, base));
        }
    }

    private void checkPower() {
        double power = median(terminal::power);
        if (power < -0.02) {
            Units.Direction other =
                    units.currentDirection() == Units.Direction.OUT ? Units.Direction.IN : Units.Direction.OUT;
            context.warn(
                    "absorbs-power",
                    "The device absorbs about %s pu of power. Unless it is charging, pumping or a load, set `units.currentDirection` to `%s`."
                            .formatted(BatchStatistics.rounded(-power), other));
        }
        Series order = readings.get("p_ref");
        if (order != null && units.power() != Units.Power.PU) {
            double given = median(row -> order.values()[row]);
            if (Math.abs(given - power) < 0.1
                    && Math.abs(given * new Scales(context.source()).power(order.unit()) - power) > 0.2) {
                context.warn(
                        "unit-mismatch",
                        "`p_ref` was read in `%s`, as `units.power` says, but its values look like per unit."
                                .formatted(units.power()));
            }
        }
    }

    /** One angle cannot prove its unit: it may rest near zero, or be unwrapped. */
    private void checkAngles(int measured) {
        List<Series> angles = Stream.of(Phasor.V.angle, Phasor.I.angle)
                .map(readings::get)
                .filter(series -> series != null && series.unit() == null)
                .toList();
        if (angles.isEmpty() || measured < TELLING) {
            return;
        }
        DoubleSummaryStatistics range = angles.stream()
                .flatMapToDouble(series -> Arrays.stream(rows).mapToDouble(row -> series.values()[row]))
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean withinATurn = range.getMin() > -Math.PI - 0.01
                && range.getMax() < (range.getMin() < 0 ? Math.PI : 2 * Math.PI) + 0.01;
        if (units.angle() == Units.Angle.DEG && withinATurn && range.getMax() > range.getMin()) {
            context.warn(
                    "angle-unit-doubtful",
                    "All angles lie between %s and %s, and were read as degrees. If they are radians, set `units.angle` to `rad`."
                            .formatted(
                                    BatchStatistics.rounded(range.getMin()), BatchStatistics.rounded(range.getMax())));
        } else if (units.angle() == Units.Angle.RAD && Math.max(-range.getMin(), range.getMax()) > 2 * Math.PI + 0.01) {
            context.warn(
                    "angle-unit-doubtful",
                    "The angles run from %s to %s, and were read as radians. Unless they are unwrapped, set `units.angle` to `deg`."
                            .formatted(
                                    BatchStatistics.rounded(range.getMin()), BatchStatistics.rounded(range.getMax())));
        }
    }

    /** No fault makes the negative or zero sequence of a voltage twice its positive sequence. */
    private void checkPhases(TerminalPhasors.Sequences sequences) {
        float[] zero = sequences.zero();
        double positive = median(sequences.positive()::magnitude);
        double negative = median(row -> sequences.negative()[row]);
        double common = zero == null ? 0 : median(row -> zero[row]);
        String what = sequences.ofVoltage() ? "voltage" : "current";
        boolean telling = rows.length >= TELLING || context.clock().nominalFrames() == 0;
        if (sequences.ofVoltage() && telling && Math.max(negative, common) > Math.max(2 * positive, 0.2)) {
            boolean polar = readings.get(Phasor.VA.angle) != null;
            // Radians read as degrees lie together; 120 read as radians is 35°, so those lie nearly together too.
            String cause = negative > common
                    ? "turn in the order a, c, b; swap phases b and c in `channels`"
                    : "are not 120° apart; check "
                            + (polar ? "`units.angle`, which is `" + units.angle() + "`" : "`channels`");
            throw IngestException.inBody(
                    "nameplate-mismatch",
                    negative > common || !polar ? "channels" : "units.angle",
                    "from %s on, the phases of the %s %s".formatted(start(sequences.positive()), what, cause));
        }
        double largest = Arrays.stream(rows)
                .mapToDouble(row -> sequences.negative()[row])
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        if (largest > 0.02) {
            String hint = Math.max(negative, common) > 0.3 * positive
                    ? " Unless the whole batch lies in a fault, check `channels` and `units.angle`."
                    : "";
            context.warn(
                    "unbalance",
                    "The %s's negative sequence is typically %s pu and at most %s pu, beside a positive sequence of %s pu. The models see only the positive sequence.%s"
                            .formatted(
                                    what,
                                    BatchStatistics.rounded(negative),
                                    BatchStatistics.rounded(largest),
                                    BatchStatistics.rounded(positive),
                                    hint));
        }
    }

    private String start(PhasorSeries phasors) {
        return phasors.realLocator()
                .place(Arrays.stream(rows).filter(phasors::has).findFirst().orElse(rows[0]));
    }

    private double median(IntToDoubleFunction ofRow) {
        int stride = rows.length / SAMPLE + 1;
        double sampled = BatchStatistics.median(IntStream.iterate(0, k -> k < rows.length, k -> k + stride)
                .mapToDouble(k -> ofRow.applyAsDouble(rows[k])));
        return Double.isNaN(sampled)
                ? BatchStatistics.median(Arrays.stream(rows).mapToDouble(ofRow))
                : sampled;
    }
}
