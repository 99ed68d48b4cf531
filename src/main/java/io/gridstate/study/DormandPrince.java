package io.gridstate.study;

import io.gridstate.study.Scenario.Accuracy;
import java.util.Arrays;

/**
 * The explicit Runge-Kutta pair of orders 5 and 4 by Dormand and Prince (1980), with its step chosen to hold the
 * error. The LCL filters' resonance bounds the step near 0.3 ms; the solver finds that, or another bound, by itself.
 */
final class DormandPrince {
    private static final double FIRST_STEP = 1e-5;

    /** The work that a run may take: this many trial steps at once, and as many again for each simulated second. */
    private static final double STEP_ALLOWANCE = 40_000;

    private static final double[] NODES = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
    private static final double[][] WEIGHTS = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
    };
    private static final double[] ERROR_WEIGHTS = {
        71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
    };
    private static final int LAST = NODES.length - 1;

    interface Equation {
        void rate(double t, double[] state, double[] rate);
    }

    private final Equation equation;
    private final Accuracy accuracy;
    private final double[] state;
    private final double[] trial;
    private final double[] error;
    private final double[][] rates;
    private double t;
    private double step = FIRST_STEP;
    private double allowance = STEP_ALLOWANCE;

    DormandPrince(Equation equation, int size, Accuracy accuracy) {
        this.accuracy = accuracy;
        this.equation = equation;
        state = new double[size];
        trial = new double[size];
        error = new double[size];
        rates = new double[NODES.length][size];
    }

    double time() {
        return t;
    }

    /** Goes on from this state, after the equation has changed. */
    void restart(double[] newState) {
        System.arraycopy(newState, 0, state, 0, state.length);
        equation.rate(t, state, rates[0]);
    }

    /** Takes one step, to {@code limit} at most. The equation's last evaluation is at the new time and state. */
    void stepToward(double limit) {
        while (true) {
            if (--allowance < 0) {
                throw new SimulationException(
                        t, "the system moves too fast to follow; it is unstable, or a time constant is too small");
            }
            // Even steps, so that no sliver is left before the limit.
            double pieces = Math.ceil((limit - t) / step);
            double h = (limit - t) / pieces;
            double excess = attempt(h) / accuracy.tolerance;
            double factor = Double.isNaN(excess) ? 0.2 : Math.max(0.2, Math.min(3, 0.85 * Math.pow(excess, -0.2)));
            step = Math.min(accuracy.longestStep, factor < 1 ? h * factor : Math.max(step, h * factor));
            if (excess <= 1) {
                t = pieces == 1 ? limit : t + h;
                allowance = Math.min(STEP_ALLOWANCE, allowance + STEP_ALLOWANCE * h);
                System.arraycopy(trial, 0, state, 0, state.length);
                System.arraycopy(rates[LAST], 0, rates[0], 0, state.length);
                return;
            }
        }
    }

    /** Returns the largest error, with the new state in {@code trial}. */
    private double attempt(double h) {
        for (int stage = 1; stage <= LAST; stage++) {
            System.arraycopy(state, 0, trial, 0, state.length);
            addRates(trial, WEIGHTS[stage], h);
            equation.rate(t + NODES[stage] * h, trial, rates[stage]);
        }
        Arrays.fill(error, 0);
        addRates(error, ERROR_WEIGHTS, h);
        double largest = 0;
        for (double value : error) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    private void addRates(double[] sum, double[] weights, double h) {
        for (int stage = 0; stage < weights.length; stage++) {
            double weight = h * weights[stage];
            double[] rate = rates[stage];
            for (int i = 0; i < sum.length; i++) {
                sum[i] += weight * rate[i];
            }
        }
    }
}
