package io.gridstate.filter;

import io.gridstate.linalg.LinearSolver;
import io.gridstate.linalg.Matrix;

/** The implicit step xₖ = xₖ₋₁ + h·f(xₖ, u), by Newton's method with a forward-difference Jacobian in each iteration. */
public final class BackwardEuler implements Integrator {
    private static final double TOLERANCE = 1e-10;
    private static final int MAX_ITERATIONS = 50;
    private static final double RELATIVE_NUDGE = Math.sqrt(Math.ulp(1.0));

    private final int n;
    private final double[] rate;
    private final double[] nudgedRate;
    private final double[] residual;
    private final Matrix jacobian;
    private long solves;
    private long iterations;
    private int mostIterations;

    public BackwardEuler(int states) {
        n = states;
        rate = new double[n];
        nudgedRate = new double[n];
        residual = new double[n];
        jacobian = new Matrix(n, n);
    }

    @Override
    public void step(Model model, double[] x, double[] u, double h, double[] next) {
        System.arraycopy(x, 0, next, 0, n);
        for (int done = 0; done < MAX_ITERATIONS; done++) {
            model.f(next, u, rate);
            for (int i = 0; i < n; i++) {
                residual[i] = next[i] - x[i] - h * rate[i];
            }
            if (isSmall(residual)) {
                count(done);
                return;
            }
            differentiate(model, next, u, h);
            if (!LinearSolver.solve(jacobian, residual)) {
                break;
            }
            for (int i = 0; i < n; i++) {
                next[i] -= residual[i];
            }
            // Over a long step, rounding in h·f alone can exceed the tolerance; a settled iterate then has to do.
            if (isSmall(residual)) {
                count(done + 1);
                return;
            }
        }
        throw new DivergenceException("Newton's method did not converge in the backward Euler step");
    }

    /** The mean number of Newton updates for one sigma point, over this integrator's life. */
    public double meanIterations() {
        return solves == 0 ? 0 : (double) iterations / solves;
    }

    public int maxIterations() {
        return mostIterations;
    }

    /** I − h·∂f/∂x. */
    private void differentiate(Model model, double[] x, double[] u, double h) {
        for (int j = 0; j < n; j++) {
            double kept = x[j];
            x[j] += RELATIVE_NUDGE * Math.max(1, Math.abs(kept));
            double factor = -h / (x[j] - kept);
            model.f(x, u, nudgedRate);
            x[j] = kept;
            for (int i = 0; i < n; i++) {
                jacobian.set(i, j, factor * (nudgedRate[i] - rate[i]));
            }
        }
        jacobian.addToDiagonal(1);
    }

    private static boolean isSmall(double[] values) {
        for (double value : values) {
            if (!(Math.abs(value) < TOLERANCE)) {
                return false;
            }
        }
        return true;
    }

    private void count(int updates) {
        solves++;
        iterations += updates;
        mostIterations = Math.max(mostIterations, updates);
    }
}
