package io.gridstate.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.linalg.Matrix;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

class LinearSystemTest {
    @Property(tries = 150, seed = "5")
    void equalsTheExactKalmanFilterAtAnyStep(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 12) int n,
            @ForAll @IntRange(min = 1, max = 3) int m,
            @ForAll @IntRange(min = 1, max = 3) int outputs) {
        Random random = new Random(seed);
        // A skew-symmetric matrix less a positive definite one is stable, whatever the speed of its modes.
        RealMatrix skew = random(n, n, random).scalarMultiply(Math.pow(10, 3 * random.nextDouble()));
        RealMatrix a = skew.subtract(skew.transpose()).subtract(definite(n, 10, random));
        Linear system = new Linear(a, random(n, m, random), random(outputs, n, random), random(outputs, m, random));
        RealMatrix psi = definite(m, 1e-2, random);
        RealMatrix r = definite(outputs, 1e-2, random);
        RealMatrix q = definite(n, 1e-2, random);
        RealMatrix p = definite(n, 1e-1, random);
        RealVector x = random(n, 1, random).getColumnVector(0);

        Gaussian state = Gaussian.of(x.toArray(), p.getData());
        Predictor predictor = new StiffnessAwarePredictor(system.sizes());
        Corrector corrector = new Corrector(system.sizes());
        for (int k = 0; k < 10; k++) {
            double h = Math.pow(10, -5 + 6 * random.nextDouble());
            RealVector held = random(m, 1, random).getColumnVector(0);
            RealVector u = random(m, 1, random).getColumnVector(0);
            RealVector z = random(outputs, 1, random).getColumnVector(0);

            RealMatrix phi = PlainSaUkf.exponential(a.scalarMultiply(h));
            RealMatrix gamma =
                    MatrixUtils.inverse(a).multiply(phi.subtract(identity(n))).multiply(system.b());
            x = phi.operate(x).add(gamma.operate(held));
            p = sandwich(phi, p).add(sandwich(gamma, psi)).add(q.scalarMultiply(h * h));
            RealMatrix s =
                    sandwich(system.c(), p).add(sandwich(system.d(), psi)).add(r);
            RealMatrix gain = p.multiplyTransposed(system.c()).multiply(MatrixUtils.inverse(s));
            RealVector innovation =
                    z.subtract(system.c().operate(x)).subtract(system.d().operate(u));
            double exactNis = innovation.dotProduct(MatrixUtils.inverse(s).operate(innovation));
            x = x.add(gain.operate(innovation));
            p = p.subtract(sandwich(gain, s));

            predictor.predict(system, state, Gaussian.of(held.toArray(), psi.getData()), Matrix.of(q.getData()), h);
            double nis = corrector.correct(
                    system, state, Gaussian.of(u.toArray(), psi.getData()), z.toArray(), Matrix.of(r.getData()));

            RealMatrix covariance =
                    MatrixUtils.createRealMatrix(state.covariance().toArray());
            assertThat(nis).isCloseTo(exactNis, within(1e-7 * (1 + exactNis)));
            assertThat(state.mean()).containsExactly(x.toArray(), within(1e-8));
            assertThat(covariance.subtract(p).getNorm1()).isLessThan(1e-8 * p.getNorm1());
            // Throws unless the matrix is symmetric to the last bit and positive definite.
            assertThat(new CholeskyDecomposition(covariance, 0, 0).getDeterminant())
                    .isPositive();
        }
    }

    private record Linear(RealMatrix a, RealMatrix b, RealMatrix c, RealMatrix d) implements Model {
        @Override
        public Sizes sizes() {
            return new Sizes(a.getRowDimension(), b.getColumnDimension(), c.getRowDimension());
        }

        @Override
        public void f(double[] x, double[] u, double[] dx) {
            sum(a.operate(x), b.operate(u), dx);
        }

        @Override
        public void h(double[] x, double[] u, double[] z) {
            sum(c.operate(x), d.operate(u), z);
        }

        private static void sum(double[] first, double[] second, double[] result) {
            for (int i = 0; i < result.length; i++) {
                result[i] = first[i] + second[i];
            }
        }
    }

    private static RealMatrix sandwich(RealMatrix outer, RealMatrix inner) {
        return outer.multiply(inner).multiplyTransposed(outer);
    }

    private static RealMatrix identity(int n) {
        return MatrixUtils.createRealIdentityMatrix(n);
    }

    private static RealMatrix definite(int n, double size, Random random) {
        RealMatrix root = random(n, n, random);
        return root.transposeMultiply(root).add(identity(n)).scalarMultiply(size / n);
    }

    private static RealMatrix random(int rows, int columns, Random random) {
        RealMatrix matrix = MatrixUtils.createRealMatrix(rows, columns);
        for (int i = 0; i < rows; i++) {
            matrix.setRow(i, random.doubles(columns, -1, 1).toArray());
        }
        return matrix;
    }
}
