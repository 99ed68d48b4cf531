package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/** The prediction step, which is all that the paper's three filters differ in. */
public interface Predictor {
    /**
     * Moves the state h seconds on, with the input held.
     *
     * @param processNoise Q/h²
     * @throws DivergenceException if the result is not a distribution; the state is then undefined
     */
    void predict(Model model, Gaussian state, Gaussian input, Matrix processNoise, double h);

    /**
     * How the last prediction moved with its start: row j is the change in the predicted mean for one standard
     * deviation along column j of the start's Cholesky factor. A smoother needs it.
     */
    Matrix response();
}
