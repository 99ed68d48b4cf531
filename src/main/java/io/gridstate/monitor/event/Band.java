package io.gridstate.monitor.event;

import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Memory;
import org.jspecify.annotations.Nullable;

/**
 * One band-pass filter on one signal, with a count of the cycles that have come out of it in step: of one period, and
 * not fading. It learns the band's ambient level, by which it tells a notable cycle. Its numbers are floats, because a session holds a dozen bands.
 */
final class Band extends Memory {
    /** A smaller amplitude, in per unit, is not counted. */
    private static final double SMALLEST = 0.002;

    /** A larger one is notable whatever the ambient level. */
    static final double LARGE = 0.01;

    /** Between the two, it takes this many times that level. Random swings get there in one cycle of ten million. */
    private static final double ABOVE_AMBIENT = 4;

    /** In seconds: the ambient level is known after the first, and remembers the second. */
    private static final double LEARNING = 10;

    private static final double MEMORY = 120;

    /** A cycle ends at a rise through zero, once the output has been this share of its amplitude below. */
    private static final double HYSTERESIS = 0.4;

    private static final double PERIOD_TOLERANCE = 0.15;

    /** A cycle below this share of the run's mean amplitude is fading. Over eight cycles, that is 1.5 % damping. */
    private static final double FADING = 0.7;

    private final float centre;

    /** The two integrators of a state-variable filter with Q = 1, and its last output. */
    private float band;

    private float low;
    private float output;

    /** The cycle in hand: its seconds so far, its integral of squares, and whether it has been clearly negative. */
    private float elapsed;

    private float energy;
    private boolean armed;

    /** The run of cycles: their number, mean period and mean amplitude, and the frame at which it began. */
    private int cycles;

    private float period;
    private float amplitude;
    private @Nullable Timestamp since;

    /** How many of the run's cycles went by before all were notable. */
    private int faint;

    /** The mean squared amplitude of the output outside notable runs, and the seconds that it stands for. */
    private float ambient;

    private float learnt;

    Band(double centreHz) {
        centre = (float) centreHz;
    }

    /** Starts at rest on this value. */
    void reset(double value) {
        band = 0;
        low = (float) value;
        output = 0;
        elapsed = 0;
        energy = 0;
        armed = false;
        cycles = 0;
        faint = 0;
        since = null;
    }

    /** Whether this value completed a cycle in step with those before it. */
    boolean step(double value, double h, Timestamp t) {
        double g = Math.PI * centre * h;
        double y = (band + g * (value - low)) / (1 + g * (g + 1));
        low += (float) (2 * g * y);
        band = (float) (2 * y - band);
        elapsed += (float) h;
        energy += (float) (y * y * h);
        learn(y, h);
        armed |= y < 0
                && y * y > HYSTERESIS * HYSTERESIS * Math.max(within(ambient), cycles > 0 ? amplitude * amplitude : 0);
        boolean inStep = false;
        if (armed && y >= 0) {
            float sinceCrossing = (float) (h * y / (y - output));
            inStep = count(elapsed - sinceCrossing, h, t);
            elapsed = sinceCrossing;
            energy = 0;
            armed = false;
        } else if (cycles > 0 && elapsed > 2 * period) {
            cycles = 0;
            faint = 0;
            since = null;
        }
        output = (float) y;
        return inStep;
    }

    /** An oscillation or a fault must not raise the level that it is judged by, and a livelier grid in time must. */
    private void learn(double y, double h) {
        if (notableCycles() < 2) {
            double squared = learnt < LEARNING ? 2 * y * y : Math.min(2 * y * y, notableSquared());
            learnt = (float) Math.min(MEMORY, learnt + h);
            ambient += (float) ((squared - ambient) * h / learnt);
        }
    }

    private double notableSquared() {
        return Math.max(SMALLEST * SMALLEST, ABOVE_AMBIENT * ABOVE_AMBIENT * ambient);
    }

    /** A squared amplitude, brought between those of the smallest and of a large swing. */
    private static double within(double squared) {
        return Math.max(SMALLEST * SMALLEST, Math.min(LARGE * LARGE, squared));
    }

    private boolean count(float length, double h, Timestamp t) {
        float size = (float) Math.sqrt(2 * energy / length);
        boolean usable = length > 2.2 * h && gain(length, h) > 0.5 && size > SMALLEST * gain(length, h);
        boolean inStep = usable
                && cycles > 0
                && Math.abs(length - period) < PERIOD_TOLERANCE * period
                && size > FADING * amplitude;
        cycles = inStep ? next(cycles) : usable ? 1 : 0;
        boolean notable = size > LARGE * gain(length, h) || (learnt >= LEARNING && size * size > notableSquared());
        faint = !notable ? cycles : inStep ? faint : 0;
        since = inStep ? since : usable ? t : null;
        if (usable) {
            int memory = Math.min(cycles, 16);
            period += (length - period) / memory;
            amplitude += (size - amplitude) / memory;
        }
        return inStep;
    }

    /** The filter's gain at this period. The trapezoidal rule warps the frequency. */
    private double gain(double length, double h) {
        double ratio = Math.tan(Math.PI * h / length) / (Math.PI * h * centre);
        return 1 / Math.sqrt(1 + (ratio - 1 / ratio) * (ratio - 1 / ratio));
    }

    int cycles() {
        return cycles;
    }

    /** The latest cycles of the run that are all large, or far above the ambient level. */
    int notableCycles() {
        return cycles - faint;
    }

    double period() {
        return period;
    }

    /** Of the signal before the filter. */
    double amplitude(double h) {
        return amplitude / Math.max(0.5, gain(period, h));
    }

    @Nullable
    Timestamp since() {
        return since;
    }

    Band copy() {
        return (Band) shallowCopy();
    }

    @Override
    public void exchange(Archive archive) {
        double[] filter = archive.numbers("filter", band, low, output);
        band = (float) filter[0];
        low = (float) filter[1];
        output = (float) filter[2];
        double[] cycle = archive.numbers("cycle", elapsed, energy, armed ? 1 : 0);
        elapsed = (float) cycle[0];
        energy = (float) cycle[1];
        armed = cycle[2] != 0;
        double[] run = archive.numbers("run", cycles, period, amplitude);
        cycles = (int) run[0];
        period = (float) run[1];
        amplitude = (float) run[2];
        double[] level = archive.numbers("level", faint, ambient, learnt);
        faint = (int) level[0];
        ambient = (float) level[1];
        learnt = (float) level[2];
        since = archive.time("since", since);
    }
}
