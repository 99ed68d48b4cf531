package io.gridstate.study;

import org.hipparchus.random.MersenneTwister;
import org.hipparchus.random.RandomGenerator;

/**
 * Turns a trace into what an instrument would report.
 *
 * @param noise the standard deviation of the white Gaussian noise on every signal, in per unit
 * @param pmuWindow whether the signals pass a PMU's two-cycle window before the noise is added
 */
public record Meter(double noise, boolean pmuWindow) {
    /** The paper's: 0.01 pu on instantaneous values. */
    public static final Meter PAPER = new Meter(0.01, false);

    public Meter {
        Checks.inRange(noise, 0, 1, "noise", "pu");
    }

    /** One seed gives one result, and independent noise for devices of different names. */
    public Signals measure(Trace trace, long seed) {
        RandomGenerator random = new MersenneTwister(
                new int[] {(int) seed, (int) (seed >>> 32), trace.name().hashCode()});
        Signals clean = pmuWindow ? trace.windowed() : trace.instant();
        int frames = trace.times().length;
        Signals measured = new Signals(new double[frames][], new double[frames][]);
        for (int k = 0; k < frames; k++) {
            measured.inputs()[k] = noisy(clean.inputs()[k], random);
            measured.outputs()[k] = noisy(clean.outputs()[k], random);
        }
        return measured;
    }

    private double[] noisy(double[] values, RandomGenerator random) {
        double[] result = values.clone();
        for (int i = 0; i < result.length; i++) {
            result[i] += noise * random.nextGaussian();
        }
        return result;
    }
}
