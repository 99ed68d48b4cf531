package io.gridstate.estimator;

import org.jspecify.annotations.Nullable;

/**
 * The result of one frame. The arrays are the caller's to keep.
 *
 * @param state empty where the status says that there is no estimate
 * @param covariance present only if asked for
 * @param innovation measured less predicted output; empty if there was no correction
 * @param nis the normalized innovation squared; NaN if there was no correction
 */
@SuppressWarnings("ArrayRecordComponent")
public record Estimate(
        Status status,
        double[] state,
        double[] variance,
        double @Nullable [][] covariance,
        double[] innovation,
        double nis) {

    static final double[] NONE = {};

    static Estimate none(Status status) {
        return new Estimate(status, NONE, NONE, null, NONE, Double.NaN);
    }
}
