package io.gridstate.study.paper;

import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Integrator;
import io.gridstate.filter.Predictor;
import io.gridstate.filter.RungeKutta4;
import io.gridstate.filter.StiffnessAwarePredictor;
import io.gridstate.filter.UnscentedPredictor;
import io.gridstate.linalg.Matrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;

/**
 * Theorem 1: how far one stiffness-aware prediction lies from the same sigma points carried by the exact equations. It
 * starts from the filter's own belief in the middle of the disturbance.
 */
final class OneStepError {
    private static final int RATE = 120;
    private static final int FRAME = 63;

    /** In seconds: well below the fastest time constant of any of the devices, and well above rounding. */
    static final double SHORT_STEP = 1e-5;

    /** At this step, RK4's own error is far below those measured. */
    private static final double EXACT_STEP = 1e-6;

    private final BareFilter filter;

    /** The Euclidean norm in the mean, and Frobenius's in the covariance. */
    record Size(double mean, double covariance) {}

    OneStepError(Experiment experiment) {
        filter = new BareFilter(experiment, RATE, 1);
        filter.runTo(FRAME, new StiffnessAwarePredictor(filter.model.sizes()));
    }

    /** The power of h in each error, from halving a short step. */
    Size order() {
        Size whole = at(SHORT_STEP);
        Size half = at(SHORT_STEP / 2);
        return new Size(log2(whole.mean() / half.mean()), log2(whole.covariance() / half.covariance()));
    }

    Size at(double h) {
        Gaussian ours = predict(new StiffnessAwarePredictor(filter.model.sizes()), h);
        Gaussian exact = predict(new UnscentedPredictor(filter.model.sizes(), exactFlow()), h);
        exact.covariance().add(-1, ours.covariance());
        return new Size(
                MathArrays.distance(ours.mean(), exact.mean()),
                MatrixUtils.createRealMatrix(exact.covariance().toArray()).getFrobeniusNorm());
    }

    private Gaussian predict(Predictor predictor, double h) {
        Gaussian belief = filter.belief.copy();
        Matrix processNoise = new Matrix(belief.size(), belief.size());
        // Both add the same h²·Q, which keeps a collapsed fast mode positive and cancels in the difference.
        processNoise.addToDiagonal(1e-6);
        predictor.predict(filter.model, belief, filter.input(FRAME), processNoise, h);
        return belief;
    }

    private Integrator exactFlow() {
        RungeKutta4 rk4 = new RungeKutta4(filter.belief.size());
        return (model, x, u, h, next) -> {
            int pieces = (int) Math.ceil(h / EXACT_STEP);
            System.arraycopy(x, 0, next, 0, x.length);
            for (int piece = 0; piece < pieces; piece++) {
                rk4.step(model, next, u, h / pieces, next);
            }
        };
    }

    private static double log2(double value) {
        return Math.log(value) / Math.log(2);
    }
}
