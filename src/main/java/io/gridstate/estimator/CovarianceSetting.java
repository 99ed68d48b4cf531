package io.gridstate.estimator;

import java.util.Map;

/** A covariance as a user gives it. */
public sealed interface CovarianceSetting {
    /** This variance times the identity. */
    record Scalar(double variance) implements CovarianceSetting {}

    /** Variances by name; the others keep their defaults. */
    record ByName(Map<String, Double> variances) implements CovarianceSetting {}

    /** A full matrix, in the order of the device type's names. */
    @SuppressWarnings("ArrayRecordComponent")
    record Full(double[][] matrix) implements CovarianceSetting {}
}
