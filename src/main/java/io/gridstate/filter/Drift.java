package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/** How all that lies outside f moves over one interval. The caller fills it in before each prediction. */
public final class Drift {
    /** Row r is the inputs' slope for one unit of rate r. */
    public final Matrix slopes;

    /** The rates at which the inputs stand still, as they do in a frame that turns with them. */
    public final double[] restingRates;

    /** For each constant and rate, by its place in the state: how fast it falls back to zero, in 1/s. */
    public final double[] decay;

    /** For each rate, the variance that it gains in a second. */
    public final double[] rateNoise;

    /** The covariance that the whole state gains in a second. */
    public final Matrix noise;

    public Drift(Layout layout) {
        slopes = new Matrix(layout.inputs(), layout.inputs());
        restingRates = new double[layout.inputs()];
        decay = new double[layout.size()];
        rateNoise = new double[layout.inputs()];
        noise = new Matrix(layout.size(), layout.size());
    }
}
