package io.gridstate.filter;

import io.gridstate.linalg.Exponential;
import io.gridstate.linalg.Matrix;

/**
 * The paper's prediction: fit a linear system to f, and solve that system exactly over the interval. It is stable for
 * any h at which the device is.
 *
 * <p>The paper takes Φ, Γ and Λ from one exponential of size 2n+m. They follow from the n-by-n integral alone:
 * Λ = ∫e^(tF)dt, Φ = I + ΛF and Γ = ΛG.
 */
public final class StiffnessAwarePredictor implements Predictor {
    private final StatisticalLinearization linearization;
    private final Exponential exponential;
    private final Matrix phiP;
    private final Matrix gammaPsi;
    private final Matrix lambdaOmega;

    public StiffnessAwarePredictor(Model.Sizes sizes) {
        int n = sizes.states();
        int m = sizes.inputs();
        linearization = new StatisticalLinearization(n, m);
        exponential = new Exponential(n);
        phiP = new Matrix(n, n);
        gammaPsi = new Matrix(m, n);
        lambdaOmega = new Matrix(n + m, n);
    }

    @Override
    public void predict(Model model, Gaussian state, Gaussian input, Matrix processNoise, double h) {
        linearization.fit(model, state, input);
        if (!exponential.compute(linearization.fT(), h)) {
            throw new DivergenceException("the model's derivatives are not finite");
        }
        Matrix lambda = exponential.integral();

        // x̄ ← Φx̄ + Γμ + Λd, which is x̄ + Λȳ
        lambda.addWeightedRowsTo(state.mean(), linearization.meanRate());

        // P ← ΦPΦᵀ + ΓΨΓᵀ + ΛΩΛᵀ + Q, each term from its square root, so that none can turn indefinite
        phiP.set(state.root());
        phiP.addProduct(linearization.stateSpread(), lambda);
        gammaPsi.setProduct(linearization.inputSpread(), lambda);
        lambdaOmega.setProduct(linearization.errorSpread(), lambda);
        Matrix p = state.covariance();
        p.setScaled(h * h, processNoise);
        p.addTransposedProduct(phiP, phiP);
        p.addTransposedProduct(gammaPsi, gammaPsi);
        p.addTransposedProduct(lambdaOmega, lambdaOmega);
        state.factor();
    }

    @Override
    public Matrix response() {
        return phiP;
    }
}
