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
    private final double[] direction;
    private final double[] plus;
    private final double[] minus;
    private final double[] mean;
    private final Matrix odd;
    private final Matrix even;
    private final Matrix stateOdd;

    public UnscentedTransform(int states, int inputs, int results) {
        this(states, inputs, results, Math.sqrt(states + inputs));
    }

    /** With the points at another distance from the mean, in standard deviations, for a fit that is more local. */
    UnscentedTransform(int states, int inputs, int results, double spread) {
        n = states;
        pairs = states + inputs;
        this.spread = spread;
        x = new double[states];
        u = new double[inputs];
        direction = new double[Math.max(states, inputs)];
        plus = new double[results];
        minus = new double[results];
        mean = new double[results];
        odd = new Matrix(pairs, results);
        even = new Matrix(pairs, results);
        stateOdd = new Matrix(states, results);
    }

    public void apply(Model model, Function function, Gaussian state, Gaussian input) {
        Arrays.fill(mean, 0);
        for (int j = 0; j < pairs; j++) {
            Gaussian varied = j < n ? state : input;
            double[] point = j < n ? x : u;
            varied.root().getRow(j < n ? j : j - n, direction);
            double[] xj = j < n ? x : state.mean();
            double[] uj = j < n ? input.mean() : u;
            move(point, varied.mean(), spread);
            function.apply(model, xj, uj, plus);
            move(point, varied.mean(), -spread);
            function.apply(model, xj, uj, minus);
            split(j);
        }
        double weight = 1 / Math.sqrt(pairs);
        for (int j = 0; j < pairs; j++) {
            for (int i = 0; i < mean.length; i++) {
                even.set(j, i, weight * (even.get(j, i) - mean[i]));
            }
        }
        stateOdd.setRows(0, odd, 0, n);
    }

    private void move(double[] point, double[] centre, double distance) {
        for (int i = 0; i < point.length; i++) {
            point[i] = centre[i] + distance * direction[i];
        }
    }

    private void split(int j) {
        double perDeviation = 0.5 / spread;
        double weight = 1.0 / pairs;
        for (int i = 0; i < mean.length; i++) {
            double difference = perDeviation * (plus[i] - minus[i]);
            double average = 0.5 * (plus[i] + minus[i]);
            mean[i] += weight * average;
            plus[i] = difference;
            minus[i] = average;
        }
        odd.setRow(j, plus);
        even.setRow(j, minus);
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
