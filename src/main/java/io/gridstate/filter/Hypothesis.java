package io.gridstate.filter;

import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/** One account of an interval: which disturbances acted and how strongly, and how far to trust the measurement. */
public final class Hypothesis {
    private static final int MOST_DISTURBANCES = 2;

    final Disturbance[] disturbances = new Disturbance[MOST_DISTURBANCES];
    final double[] variances = new double[MOST_DISTURBANCES];
    final double[] extraNoise;
    final Matrix innovationRoot;
    final double[] whitened;
    int count;
    double prior;
    double logEvidence;
    double weight;

    /** Its part in the update, which is its weight unless another stands in for it. */
    double share;

    public Hypothesis(Layout layout) {
        extraNoise = new double[layout.measured()];
        innovationRoot = new Matrix(layout.measured(), layout.measured());
        whitened = new double[layout.measured()];
    }

    /** Begins with no disturbance, with this prior probability. */
    public Hypothesis reset(double probability) {
        prior = probability;
        count = 0;
        Arrays.fill(extraNoise, 0);
        return this;
    }

    public Hypothesis with(Disturbance disturbance, double variance) {
        disturbances[count] = disturbance;
        variances[count++] = variance;
        return this;
    }

    /** Adds to the noise of the measured values in [from, to). */
    public Hypothesis withNoise(int from, int to, double variance) {
        for (int i = from; i < to; i++) {
            extraNoise[i] += variance;
        }
        return this;
    }

    /** Zero for a disturbance that is no part of this hypothesis. */
    public double varianceOf(Disturbance disturbance) {
        for (int k = 0; k < count; k++) {
            if (disturbances[k].equals(disturbance)) {
                return variances[k];
            }
        }
        return 0;
    }

    /** The logarithm of prior times likelihood, up to a constant that all hypotheses of a frame share. */
    public double logEvidence() {
        return logEvidence;
    }

    /** The posterior probability. */
    public double weight() {
        return weight;
    }

    /** Element i of the innovation, given the elements before it, in standard deviations. */
    public double whitened(int i) {
        return whitened[i];
    }

    /** The normalized innovation squared of the elements in [from, to), given those before them. */
    public double nis(int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += whitened[i] * whitened[i];
        }
        return sum;
    }

    /** Element i of the innovation, less what the elements before {@code from} explain of it. */
    public double innovation(int from, int i) {
        double sum = 0;
        for (int k = from; k <= i; k++) {
            sum += innovationRoot.get(k, i) * whitened[k];
        }
        return sum;
    }
}
