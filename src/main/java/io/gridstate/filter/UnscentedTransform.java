package io.gridstate.filter;

import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * Passes the sigma points of a state and an independent input through a function y(x, u).
 *
 * <p>The 2(n+m) points are the mean ± √(n+m) times each column of the lower Cholesky factor L of diag(P, Ψ), with
 * equal weights. Each pair of results is split into an odd part, its central difference, and an even part, its
 * distance from ȳ. These two give every moment the paper uses, with half the terms of its sums:
 *
 * <pre>Cov(s, y) = L·odd        Cov(y) = oddᵀ·odd + evenᵀ·even</pre>
 */
public final class UnscentedTransform {
    /** Writes y(x, u) for a model. The model is an argument so that no function object is made during a step. */
    @FunctionalInterface
    public interface Function {
        void apply(Model model, double[] x, double[] u, double[] y);
    }

    private final int n;
    private final int pairs;
    private final double spread;
    private final double[] x;
    private final double[] u;
    private final double[] y;
    private final double[] weights;
    private final double[] mean;
    private final Matrix meanRow;
    private final Matrix ahead;
    private final Matrix behind;
    private final Matrix odd;
    private final Matrix even;
    private final Matrix stateOdd;

    public UnscentedTransform(int states, int inputs, int results) {
        this(states, states, inputs, results, Math.sqrt(states + inputs));
    }

    /**
     * For the adaptive filter: the points lie {@code spread} deviations out, and the rates get none, since they come
     * last and neither f nor h reads them.
     */
    UnscentedTransform(Layout layout, int results, double spread) {
        this(layout.size(), layout.firstRate(), 0, results, spread);
    }

    private UnscentedTransform(int states, int varied, int inputs, int results, double spread) {
        n = varied;
        pairs = varied + inputs;
        this.spread = spread;
        x = new double[states];
        u = new double[inputs];
        y = new double[results];
        weights = new double[pairs];
        Arrays.fill(weights, 1.0 / pairs);
        mean = new double[results];
        meanRow = new Matrix(1, results);
        ahead = new Matrix(pairs, results);
        behind = new Matrix(pairs, results);
        odd = new Matrix(pairs, results);
        even = new Matrix(pairs, results);
        stateOdd = new Matrix(states, results);
    }

    public void apply(Model model, Function function, Gaussian state, Gaussian input) {
        for (int j = 0; j < pairs; j++) {
            evaluate(model, function, state, input, j, spread);
            ahead.setRow(j, y);
            evaluate(model, function, state, input, j, -spread);
            behind.setRow(j, y);
        }
        odd.setSum(1, ahead, -1, behind);
        odd.setScaled(0.5 / spread, odd);
        stateOdd.setRows(0, odd, 0, n);
        even.setSum(0.5, ahead, 0.5, behind);
        Arrays.fill(mean, 0);
        even.addWeightedRowsTo(mean, weights);
        meanRow.setRow(0, mean);
        for (int j = 0; j < pairs; j++) {
            even.addRows(j, -1, meanRow, 0, 1);
        }
        even.setScaled(1 / Math.sqrt(pairs), even);
    }

    private void evaluate(Model model, Function function, Gaussian state, Gaussian input, int j, double distance) {
        if (j < n) {
            state.root().addRowTo(state.mean(), distance, j, x);
            function.apply(model, x, input.mean(), y);
        } else {
            input.root().addRowTo(input.mean(), distance, j - n, u);
            function.apply(model, state.mean(), u, y);
        }
    }

    /** ȳ. */
    public double[] mean() {
        return mean;
    }

    /** Row j is the change in y for one standard deviation along column j of L: n rows for x, then m for u. */
    public Matrix odd() {
        return odd;
    }

    /** The first n rows of {@link #odd}. */
    public Matrix stateOdd() {
        return stateOdd;
    }

    /** What no affine function explains, weighted so that evenᵀ·even is its covariance. */
    public Matrix even() {
        return even;
    }

    /** Writes Cov(y). */
    public void covariance(Matrix result) {
        result.setTransposedProduct(odd, odd);
        result.addTransposedProduct(even, even);
    }
}
