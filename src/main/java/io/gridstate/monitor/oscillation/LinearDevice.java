package io.gridstate.monitor.oscillation;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceType;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.stability.Jacobian;
import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;

/** A device's model linearized at a stretch's mean power, with |V| and its angle as inputs and P and Q as outputs. */
final class LinearDevice {
    /** The complex amplitudes of the active and the reactive power. */
    record Power(Complex p, Complex q) {
        Power less(Complex factor, Power other) {
            return new Power(p.subtract(factor.multiply(other.p)), q.subtract(factor.multiply(other.q)));
        }

        Complex along(Power other) {
            return p.multiply(other.p.conjugate()).add(q.multiply(other.q.conjugate()));
        }

        double squared() {
            return along(this).getReal();
        }
    }

    private final int n;

    /** [A B; C D]. */
    private final RealMatrix system;

    LinearDevice(EstimatorSettings settings, Series series) {
        DeviceType device = settings.device();
        n = device.schema().states().size();
        double v = StatUtils.mean(series.channels()[Series.VOLTAGE]);
        double[] current = {
            StatUtils.mean(series.channels()[Series.P]) / v, -StatUtils.mean(series.channels()[Series.Q]) / v
        };
        Context c = settings.context();
        device.schema().setPoints().forEach(setPoint -> c.set(setPoint, Double.NaN));
        double[] point = Arrays.copyOf(device.schema().typicalState(), n + 2);
        device.steadyState(new double[] {v, 0}, current, 1, c, point);
        point[n] = v;
        point[n + 1] = 0;
        system = MatrixUtils.createRealMatrix(Jacobian.of(
                (x, result) -> {
                    double[] u = {x[n] * Math.cos(x[n + 1]), x[n] * Math.sin(x[n + 1])};
                    device.f(x, u, c, result);
                    device.h(x, u, c, current);
                    result[n] = u[0] * current[0] + u[1] * current[1];
                    result[n + 1] = u[1] * current[0] - u[0] * current[1];
                },
                point));
    }

    Power answerToVoltage(double omega) {
        return answerTo(n, omega);
    }

    Power answerToAngle(double omega) {
        return answerTo(n + 1, omega);
    }

    /**
     * C·(jω − A)⁻¹·b + d, with the real and imaginary parts of the state stacked.
     *
     * @param column an input's, or that of a state which has no equation and so acts as one
     */
    Power answerTo(int column, double omega) {
        RealMatrix stacked = MatrixUtils.createRealMatrix(2 * n, 2 * n);
        double[][] negated =
                system.getSubMatrix(0, n - 1, 0, n - 1).scalarMultiply(-1).getData();
        stacked.setSubMatrix(negated, 0, 0);
        stacked.setSubMatrix(negated, n, n);
        for (int i = 0; i < n; i++) {
            stacked.setEntry(i, n + i, -omega);
            stacked.setEntry(n + i, i, omega);
        }
        double[] b = Arrays.copyOf(Arrays.copyOf(system.getColumn(column), n), 2 * n);
        RealVector x = new LUDecomposition(stacked).getSolver().solve(MatrixUtils.createRealVector(b));
        RealMatrix c = system.getSubMatrix(n, n + 1, 0, n - 1);
        double[] re = c.operate(x.getSubVector(0, n)).toArray();
        double[] im = c.operate(x.getSubVector(n, n)).toArray();
        return new Power(
                new Complex(re[0] + system.getEntry(n, column), im[0]),
                new Complex(re[1] + system.getEntry(n + 1, column), im[1]));
    }
}
