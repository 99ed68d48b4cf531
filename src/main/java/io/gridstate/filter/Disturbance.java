package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/**
 * A way in which the state may have left its prediction: the sum of some rows, each with an independent weight of mean
 * zero. A {@link Hypothesis} gives the weights their variance.
 */
public final class Disturbance {
    final Matrix rows;
    final Matrix scaled;
    final Matrix seen;
    final Matrix seenCovariance;
    final Matrix crossCovariance;

    /** Its variance, averaged over the hypotheses. */
    double meanVariance;

    public Disturbance(int count, Layout layout) {
        rows = new Matrix(count, layout.size());
        scaled = new Matrix(count, layout.size());
        seen = new Matrix(count, layout.measured());
        seenCovariance = new Matrix(layout.measured(), layout.measured());
        crossCovariance = new Matrix(layout.measured(), layout.size());
    }

    /** The rows are {@code causes} times {@code response}. */
    void set(Matrix causes, Matrix response, Matrix hT) {
        rows.setProduct(causes, response);
        seen.setProduct(rows, hT);
        seenCovariance.setTransposedProduct(seen, seen);
        crossCovariance.setTransposedProduct(seen, rows);
    }
}
