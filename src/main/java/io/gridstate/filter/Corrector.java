package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/** The unscented correction, with sigma points drawn afresh from the prediction and the new input. */
public final class Corrector {
    private final UnscentedTransform transform;
    private final double[] innovation;
    private final double[] whitened;
    private final Matrix pzz;
    private final Matrix pzzRoot;
    private final Matrix gain;
    private final Matrix explained;

    public Corrector(Model.Sizes sizes) {
        int n = sizes.states();
        int p = sizes.outputs();
        transform = new UnscentedTransform(n, sizes.inputs(), p);
        innovation = new double[p];
        whitened = new double[p];
        pzz = new Matrix(p, p);
        pzzRoot = new Matrix(p, p);
        gain = new Matrix(p, n);
        explained = new Matrix(n, n);
    }

    /**
     * Conditions the state on the measurement z, whose noise has the covariance R, and returns the NIS.
     *
     * @throws DivergenceException if the result is not a distribution; the state is then undefined
     */
    public double correct(Model model, Gaussian state, Gaussian input, double[] z, Matrix r) {
        transform.apply(model, Model::h, state, input);
        for (int i = 0; i < innovation.length; i++) {
            innovation[i] = z[i] - transform.mean()[i];
            whitened[i] = innovation[i];
        }
        transform.covariance(pzz);
        pzz.add(1, r);
        if (!pzzRoot.setCholesky(pzz)) {
            throw new DivergenceException("the innovation covariance is no longer positive definite");
        }
        double nis = pzzRoot.whiten(whitened);

        // K = Pxz·Pzz⁻¹, kept as (K·Pzz^½)ᵀ so that K·Pzz·Kᵀ comes out symmetric
        gain.setTransposedProduct(transform.stateOdd(), state.root());
        gain.solveUpperTransposed(pzzRoot);

        // x̄ ← x̄ + K·(z − z̄) and P ← P − K·Pzz·Kᵀ
        gain.addWeightedRowsTo(state.mean(), whitened);
        explained.setTransposedProduct(gain, gain);
        state.covariance().add(-1, explained);
        state.factor();
        return nis;
    }

    /** z − z̄ of the last correction. */
    public double[] innovation() {
        return innovation;
    }

    /** The innovation in standard deviations, decorrelated: white noise of unit variance if all is well. */
    public double[] whitenedInnovation() {
        return whitened;
    }
}
