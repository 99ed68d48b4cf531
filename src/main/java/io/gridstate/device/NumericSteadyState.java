package io.gridstate.device;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Finds a steady state for a type that gives only f and h: Gauss-Newton on f = 0 and h = z, over the states and the
 * set points. The pseudo-inverse leaves at its start whatever the equations do not determine.
 */
final class NumericSteadyState {
    private static final int MAX_ITERATIONS = 60;
    private static final double NUDGE = 1e-6;
    private static final double SETTLED = 1e-11;

    private final DeviceType type;
    private final double[] u;
    private final double[] z;
    private final double slip;
    private final Context c;
    private final List<Parameter> setPoints;
    private final int n;

    private NumericSteadyState(DeviceType type, double[] u, double[] z, double omega, Context c) {
        this.type = type;
        this.u = u;
        this.z = z;
        this.slip = c.omegaB() * (omega - 1);
        this.c = c;
        this.setPoints = type.schema().setPoints();
        this.n = type.schema().states().size();
    }

    static void solve(DeviceType type, double[] u, double[] z, double omega, Context c, double[] x) {
        // Like the closed forms, match the terminal with every set point free; then give the user's values back.
        double[] given = c.values();
        NumericSteadyState problem = new NumericSteadyState(type, u, z, omega, c);
        double[] unknowns = problem.iterate(problem.start()).toArray();
        System.arraycopy(unknowns, 0, x, 0, problem.n);
        for (int k = 0; k < problem.setPoints.size(); k++) {
            Parameter setPoint = problem.setPoints.get(k);
            c.set(setPoint, given[setPoint.index()]);
            c.supply(setPoint, unknowns[problem.n + k]);
        }
    }

    private RealVector start() {
        DeviceSchema schema = type.schema();
        double[] start = Arrays.copyOf(schema.typicalState(), n + setPoints.size());
        if (schema.hasPhasorTerminal()) {
            for (int angle : schema.angleStates()) {
                start[angle] += Math.atan2(u[Terminal.V_I], u[Terminal.V_R]);
            }
        }
        for (int k = 0; k < setPoints.size(); k++) {
            Parameter setPoint = setPoints.get(k);
            start[n + k] = c.isOpen(setPoint) ? Math.max(setPoint.min(), Math.min(setPoint.max(), 1)) : c.get(setPoint);
        }
        return new ArrayRealVector(start);
    }

    private RealVector iterate(RealVector start) {
        RealVector unknowns = start;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            RealVector residual = residual(unknowns);
            RealMatrix jacobian = jacobian(unknowns, residual.getDimension());
            if (!Double.isFinite(residual.getNorm() + jacobian.getFrobeniusNorm())) {
                break;
            }
            // A stiff model's equations differ in scale by a million; weigh each by its own slope.
            for (int i = 0; i < jacobian.getRowDimension(); i++) {
                double slope = Math.max(jacobian.getRowVector(i).getNorm(), Double.MIN_NORMAL);
                jacobian.setRowVector(i, jacobian.getRowVector(i).mapDivide(slope));
                residual.setEntry(i, residual.getEntry(i) / slope);
            }
            RealVector step =
                    new SingularValueDecomposition(jacobian).getSolver().solve(residual);
            double length = step.getLInfNorm();
            if (length < SETTLED) {
                return unknowns;
            }
            // Half a radian at a time keeps an angle from leaping to another branch.
            unknowns = unknowns.subtract(step.mapMultiply(Math.min(1, 0.5 / length)));
        }
        return unknowns.map(unsolved -> Double.NaN);
    }

    private RealMatrix jacobian(RealVector unknowns, int equations) {
        RealMatrix jacobian = new Array2DRowRealMatrix(equations, unknowns.getDimension());
        for (int j = 0; j < unknowns.getDimension(); j++) {
            RealVector nudge = new ArrayRealVector(unknowns.getDimension());
            nudge.setEntry(j, NUDGE);
            RealVector change = residual(unknowns.add(nudge)).subtract(residual(unknowns.subtract(nudge)));
            jacobian.setColumnVector(j, change.mapDivide(2 * NUDGE));
        }
        return jacobian;
    }

    private RealVector residual(RealVector unknowns) {
        double[] x = unknowns.getSubVector(0, n).toArray();
        for (int k = 0; k < setPoints.size(); k++) {
            c.set(setPoints.get(k), unknowns.getEntry(n + k));
        }
        double[] rate = new double[n];
        double[] output = new double[z.length];
        type.f(x, u, c, rate);
        type.h(x, u, c, output);
        if (type.schema().hasPhasorTerminal()) {
            for (int angle : type.schema().angleStates()) {
                rate[angle] -= slip;
            }
        }
        return new ArrayRealVector(rate).append(new ArrayRealVector(output).subtract(new ArrayRealVector(z)));
    }
}
