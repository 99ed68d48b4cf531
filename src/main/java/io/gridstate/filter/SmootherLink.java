package io.gridstate.filter;

import io.gridstate.linalg.Matrix;

/**
 * One backward step of the Rauch-Tung-Striebel smoother: the state at one frame, given the state at the next.
 *
 * <pre>C = P·Φᵀ·(P⁻)⁻¹        x̄ˢ = x̄ + C·(x̄ˢ' − x̄⁻)        Pˢ = (P − C·P⁻·Cᵀ) + C·Pˢ'·Cᵀ</pre>
 */
public final class SmootherLink {
    private final double[] mean;
    private final double[] predictedMean;
    private final Matrix gainT;
    private final Matrix remainder;

    /**
     * Links a filtered state to its prediction.
     *
     * @param response as {@link Predictor#response}
     * @param predicted need not be factored
     */
    public SmootherLink(Gaussian filtered, Matrix response, Gaussian predicted) {
        int n = filtered.size();
        Gaussian next = predicted.copy();
        next.factor();
        mean = filtered.mean().clone();
        predictedMean = next.mean();
        gainT = new Matrix(n, n);
        gainT.setTransposedProduct(response, filtered.root());
        gainT.solveUpperTransposed(next.root());
        remainder = new Matrix(n, n);
        remainder.setTransposedProduct(gainT, gainT);
        remainder.setScaled(-1, remainder);
        remainder.add(1, filtered.covariance());
        gainT.solveUpper(next.root());
    }

    /**
     * The smoothed state at this frame, from that at the next.
     *
     * @throws DivergenceException if rounding has left its covariance indefinite
     */
    public Gaussian back(Gaussian next) {
        int n = mean.length;
        Gaussian smoothed = new Gaussian(n);
        double[] news = new double[n];
        for (int i = 0; i < n; i++) {
            news[i] = next.mean()[i] - predictedMean[i];
            smoothed.mean()[i] = mean[i];
        }
        gainT.addWeightedRowsTo(smoothed.mean(), news);
        Matrix spread = new Matrix(n, n);
        spread.setProduct(next.root(), gainT);
        smoothed.covariance().set(remainder);
        smoothed.covariance().addTransposedProduct(spread, spread);
        smoothed.factor();
        return smoothed;
    }
}
