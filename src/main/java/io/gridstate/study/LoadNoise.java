package io.gridstate.study;

import org.hipparchus.random.MersenneTwister;
import org.hipparchus.random.RandomGenerator;

/** Each load's relative deviation: an Ornstein-Uhlenbeck process from zero, drawn at knots with straight lines between. */
final class LoadNoise {
    private static final double KNOT_SPACING = 0.05;
    private static final double CORRELATION_TIME = 1;

    private final double deviation;
    private final RandomGenerator random;
    private double[] before;
    private double[] after;
    private int knot = -1;

    LoadNoise(int buses, double deviation, long seed) {
        this.deviation = deviation;
        random = new MersenneTwister(seed);
        before = new double[buses];
        after = new double[buses];
    }

    boolean isOn() {
        return deviation > 0;
    }

    /** Moves on to the pair of knots that has t at or after its first. */
    void advanceTo(double t) {
        double kept = Math.exp(-KNOT_SPACING / CORRELATION_TIME);
        while (isOn() && end() <= t + Simulator.SAME_INSTANT) {
            knot++;
            before = after;
            after = new double[before.length];
            for (int b = 0; b < after.length; b++) {
                after[b] = kept * before[b] + deviation * Math.sqrt(1 - kept * kept) * random.nextGaussian();
            }
        }
    }

    double[] before() {
        return before;
    }

    double[] after() {
        return after;
    }

    double end() {
        return isOn() ? (knot + 1) * KNOT_SPACING : Double.POSITIVE_INFINITY;
    }

    /** How far t is from the knot before to the one after, from 0 to 1. */
    double progress(double t) {
        return t / KNOT_SPACING - knot;
    }
}
