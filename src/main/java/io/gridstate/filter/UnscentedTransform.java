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

    /** The two points of each pair follow each other, and so do their values. */
    private final double[][] statePoints;

    private final double[][] inputPoints;
    private final double[][] values;
    private final double[] sum;
    private final double[] zeros;
    private final double[] weights;
    private final double[] mean;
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
        statePoints = new double[2 * varied][states];
        inputPoints = new double[2 * inputs][inputs];
        sum = new double[results];
        zeros = new double[results];
        values = new double[2 * pairs][results];
        weights = new double[pairs];
        Arrays.fill(weights, 1.0 / pairs);
        mean = new double[results];
        odd = new Matrix(pairs, results);
        even = new Matrix(pairs, results);
        stateOdd = new Matrix(states, results);
    }

    public void apply(Model model, Function function, Gaussian state, Gaussian input) {
        state.root().spreadRows(state.mean(), spread, statePoints);
        input.root().spreadRows(input.mean(), spread, inputPoints);
        for (int k = 0; k < values.length; k++) {
            boolean ofState = k < statePoints.length;
            double[] u = ofState ? input.mean() : inputPoints[k - statePoints.length];
            function.apply(model, ofState ? statePoints[k] : state.mean(), u, values[k]);
        }
        odd.setRowsFromPairs(0.5 / spread, values, -1, zeros);
        stateOdd.setRows(0, odd, 0, n);
        even.setRowsFromPairs(1, values, 1, zeros);
        Arrays.fill(sum, 0);
        even.addWeightedRowsTo(sum, weights);
        even.setRowsFromPairs(0.5 / Math.sqrt(pairs), values, 1, sum);
        for (int i = 0; i < mean.length; i++) {
            mean[i] = sum[i] / 2;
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
