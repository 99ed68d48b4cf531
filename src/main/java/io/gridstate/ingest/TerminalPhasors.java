package io.gridstate.ingest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.recording.Readings.Series;
import io.gridstate.ingest.units.Phasor;
import io.gridstate.ingest.units.Scales;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A device's positive-sequence voltage and current in per unit, from whichever signals a batch has. */
public final class TerminalPhasors {
    public static final List<String> SIGNALS =
            List.of(Phasor.V.real, Phasor.V.imaginary, Phasor.I.real, Phasor.I.imaginary);

    private final Readings readings;
    private final Scales scales;
    private final ReadContext context;
    private final int size;
    private final List<Sequences> sequences = new ArrayList<>();
    private final PhasorSeries voltage;
    private final PhasorSeries current;

    /**
     * What three phases, or two line voltages, were reduced to.
     *
     * @param negative that sequence's magnitude in each row
     * @param zero likewise; null for line voltages
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Sequences(boolean ofVoltage, PhasorSeries positive, float[] negative, float @Nullable [] zero) {}

    public TerminalPhasors(Readings readings, ReadContext context) {
        this.readings = readings;
        this.context = context;
        scales = new Scales(context.source());
        size = readings.size();
        voltage = orMissing(positiveSequence(Phasor.VOLTAGES), Phasor.V);
        PhasorSeries measured =
                orMissing(PhasorSeries.firstOf(positiveSequence(Phasor.CURRENTS), fromPower()), Phasor.I);
        Double shift = context.source().units().currentShift();
        current = shift == null || shift == 0 ? measured : PhasorSeries.sum(List.of(measured), 1, shift);
    }

    public PhasorSeries voltage() {
        return voltage;
    }

    public PhasorSeries current() {
        return current;
    }

    List<Sequences> sequences() {
        return sequences;
    }

    /** Re(V·I*). */
    public double power(int row) {
        return voltage.real()[row] * current.real()[row] + voltage.imaginary()[row] * current.imaginary()[row];
    }

    private @Nullable PhasorSeries positiveSequence(List<List<Phasor>> sets) {
        PhasorSeries result = null;
        for (List<Phasor> set : sets) {
            List<PhasorSeries> given = new ArrayList<>(set.size());
            for (Phasor phasor : set) {
                PhasorSeries read = PhasorSeries.firstOf(rectangular(phasor), polar(phasor));
                if (read == null) {
                    break;
                }
                given.add(read);
            }
            if (given.size() == set.size()) {
                result = PhasorSeries.firstOf(result, set.size() == 1 ? given.get(0) : reduce(set.get(0), given));
            }
        }
        return result;
    }

    /** Fortescue. From line voltages on their own base, V₁ = (V_ab − a²·V_bc)/√3, and likewise round the phases. */
    private PhasorSeries reduce(Phasor first, List<PhasorSeries> given) {
        Sequences reduced;
        if (first.isLineToLine()) {
            double turn = first == Phasor.VAB ? 0 : first == Phasor.VBC ? 120 : 240;
            reduced = new Sequences(
                    true,
                    PhasorSeries.sum(given, 1 / Scales.ROOT_3, turn, turn + 60),
                    PhasorSeries.sum(given, 1 / Scales.ROOT_3, -turn, -turn - 60)
                            .magnitudes(),
                    null);
        } else {
            reduced = new Sequences(
                    first.isVoltage(),
                    PhasorSeries.sum(given, 1 / 3.0, 0, 120, 240),
                    PhasorSeries.sum(given, 1 / 3.0, 0, 240, 120).magnitudes(),
                    PhasorSeries.sum(given, 1 / 3.0, 0, 0, 0).magnitudes());
        }
        sequences.add(reduced);
        return reduced.positive();
    }

    private @Nullable PhasorSeries rectangular(Phasor phasor) {
        Series real = readings.get(phasor.real);
        Series imaginary = readings.get(phasor.imaginary);
        if (real == null && imaginary == null) {
            return null;
        }
        return new PhasorSeries(
                scaled(real, phasor),
                scaled(imaginary, phasor),
                real == null ? Locator.ofField(phasor.real) : real.locator(),
                imaginary == null ? Locator.ofField(phasor.imaginary) : imaginary.locator());
    }

    private @Nullable PhasorSeries polar(Phasor phasor) {
        Series magnitude = readings.get(phasor.magnitude);
        Series angle = readings.get(phasor.angle);
        if (magnitude == null || angle == null) {
            return null;
        }
        double scale = scale(magnitude, phasor);
        double radians = scales.angle(angle.unit());
        double[] real = new double[size];
        double[] imaginary = new double[size];
        int firstNegative = -1;
        for (int row = 0; row < size; row++) {
            double given = magnitude.values()[row];
            double length = given * scale;
            // Noise may take a small magnitude below zero, but -9999 marks a missing one.
            if (given < 0 && (given == Math.rint(given) || Math.abs(length) > 0.05)) {
                firstNegative = firstNegative < 0 ? row : firstNegative;
                length = Double.NaN;
            }
            real[row] = length * Math.cos(radians * angle.values()[row]);
            imaginary[row] = length * Math.sin(radians * angle.values()[row]);
        }
        if (firstNegative >= 0) {
            context.warn(
                    "values-discarded",
                    "Negative magnitudes were read as missing, first at "
                            + magnitude.locator().place(firstNegative) + ".");
        }
        return new PhasorSeries(real, imaginary, magnitude.locator(), magnitude.locator());
    }

    /** I = (S/V)*. */
    private @Nullable PhasorSeries fromPower() {
        Series active = readings.get(IngestSettings.P);
        Series reactive = readings.get(IngestSettings.Q);
        if (active == null || reactive == null) {
            return null;
        }
        double activeScale = scales.direction() * scales.power(active.unit());
        double reactiveScale = scales.direction() * scales.power(reactive.unit());
        double[] real = new double[size];
        double[] imaginary = new double[size];
        for (int row = 0; row < size; row++) {
            double p = activeScale * active.values()[row];
            double q = reactiveScale * reactive.values()[row];
            double vr = voltage.real()[row];
            double vi = voltage.imaginary()[row];
            double square = voltage.isZero(row) ? Double.NaN : vr * vr + vi * vi;
            real[row] = (p * vr + q * vi) / square;
            imaginary[row] = (p * vi - q * vr) / square;
        }
        return new PhasorSeries(real, imaginary, active.locator(), reactive.locator());
    }

    private double[] scaled(@Nullable Series series, Phasor phasor) {
        if (series == null) {
            return BatchStatistics.missing(size);
        }
        double scale = scale(series, phasor);
        double[] values = new double[size];
        for (int row = 0; row < size; row++) {
            values[row] = scale * series.values()[row];
        }
        return values;
    }

    private double scale(Series series, Phasor phasor) {
        return phasor.isVoltage()
                ? scales.voltage(series.unit(), phasor)
                : scales.direction() * scales.current(series.unit());
    }

    private PhasorSeries orMissing(@Nullable PhasorSeries given, Phasor phasor) {
        return given != null
                ? given
                : new PhasorSeries(
                        BatchStatistics.missing(size),
                        BatchStatistics.missing(size),
                        Locator.ofField(phasor.real),
                        Locator.ofField(phasor.imaginary));
    }
}
