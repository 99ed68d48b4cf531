package io.gridstate.linalg;

import java.util.Arrays;

/**
 * Finds the norm that a matrix has after balancing.
 *
 * <p>An inverter's F has entries of 1e6 beside eigenvalues of 6e3, and its plain norm would ask for eight needless
 * squarings, each of which costs time and digits. The diagonal scaling that gives the least column-sum norm is the
 * Perron vector of |A|, and each step of the power method towards it gives a norm that is no larger than the last. The
 * scaling itself need not be applied: products and sums have the same relative rounding errors with it or without.
 */
final class Balancer {
    private static final int STEPS = 2;

    private final Matrix magnitudes;
    private final double[] scale;
    private final double[] sums;

    Balancer(int n) {
        magnitudes = new Matrix(n, n);
        scale = new double[n];
        sums = new double[n];
    }

    /** The largest absolute column sum of D·A·D⁻¹, for a diagonal D that evens A out. NaN if A is not finite. */
    double balancedNorm(Matrix a) {
        double[] from = a.data;
        double[] to = magnitudes.data;
        for (int i = 0; i < to.length; i++) {
            to[i] = Math.abs(from[i]);
        }
        Arrays.fill(sums, 1);
        for (int step = 0; step <= STEPS; step++) {
            for (int j = 0; j < scale.length; j++) {
                // A column of zeros must still have a scale.
                scale[j] = sums[j] + 1e-100;
                sums[j] = 0;
            }
            magnitudes.addWeightedRowsTo(sums, scale);
        }
        double norm = 0;
        for (int j = 0; j < scale.length; j++) {
            norm = Math.max(norm, sums[j] / scale[j]);
        }
        return norm;
    }
}
