package io.gridstate.estimator.stability;

import java.util.function.BiConsumer;

/** Derivatives for the analysis of modes. No filter needs them. */
public final class Jacobian {
    private static final double NUDGE = 1e-6;

    private Jacobian() {}

    /** ∂f/∂x by central differences, for an f that reads its first argument and writes its second, of the same length. */
    public static double[][] of(BiConsumer<double[], double[]> f, double[] at) {
        int n = at.length;
        double[][] jacobian = new double[n][n];
        double[] x = at.clone();
        double[] above = new double[n];
        double[] below = new double[n];
        for (int j = 0; j < n; j++) {
            x[j] = at[j] + NUDGE;
            f.accept(x, above);
            x[j] = at[j] - NUDGE;
            f.accept(x, below);
            x[j] = at[j];
            for (int i = 0; i < n; i++) {
                jacobian[i][j] = (above[i] - below[i]) / (2 * NUDGE);
            }
        }
        return jacobian;
    }
}
