package io.gridstate.estimator;

/** A frame's surprise, as {@link Estimate} reports it. */
@SuppressWarnings("ArrayRecordComponent")
record Innovation(double[] values, double[] whitened, double nis) {
    static final Innovation NONE = new Innovation(Estimate.NONE, Estimate.NONE, Double.NaN);

    static Innovation of(Estimate estimate) {
        return new Innovation(estimate.innovation(), estimate.whitenedInnovation(), estimate.nis());
    }
}
