package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/** The conventional prediction: every sigma point takes one step of an integrator. */
public final class UnscentedPredictor implements Predictor {
    private final UnscentedTransform transform;
    private final UnscentedTransform.Function transition;
    private double interval;

    public UnscentedPredictor(Model.Sizes sizes, Integrator integrator) {
        transform = new UnscentedTransform(sizes.states(), sizes.inputs(), sizes.states());
        transition = (model, x, u, next) -> integrator.step(model, x, u, interval, next);
    }

    @Override
    public void predict(Model model, Gaussian state, Gaussian input, Matrix processNoise, double h) {
        interval = h;
        transform.apply(model, transition, state, input);
        System.arraycopy(transform.mean(), 0, state.mean(), 0, state.size());
        transform.covariance(state.covariance());
        state.covariance().add(h * h, processNoise);
        state.factor();
    }

    @Override
    public Matrix response() {
        return transform.stateOdd();
    }
}
