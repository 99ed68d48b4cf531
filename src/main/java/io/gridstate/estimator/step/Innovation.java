package io.gridstate.estimator.step;

import io.gridstate.estimator.Estimate;

/** A frame's surprise, as {@link Estimate} reports it. */
@SuppressWarnings("ArrayRecordComponent")
public record Innovation(double[] values, double[] whitened, double nis) {
    public static final Innovation NONE = new Innovation(Estimate.NONE, Estimate.NONE, Double.NaN);

    public static Innovation of(Estimate estimate) {
        return new Innovation(estimate.innovation(), estimate.whitenedInnovation(), estimate.nis());
    }
}
