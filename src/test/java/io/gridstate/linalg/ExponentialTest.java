package io.gridstate.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.dfp.Dfp;
import org.hipparchus.dfp.DfpField;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

class ExponentialTest {
    private static final DfpField PRECISE = new DfpField(40);

    @Property(tries = 60, seed = "1")
    void isRightToTenDigitsOnBadlyScaledStiffMatrices(@ForAll long seed, @ForAll @IntRange(min = 2, max = 9) int n) {
        Random random = new Random(seed);
        double h = Math.pow(10, -3 + 2.5 * random.nextDouble());
        double[][] even = stiff(n, random);
        double[] scale = random.doubles(n, -4, 4).map(e -> Math.pow(10, e)).toArray();
        Matrix a = new Matrix(n, n);
        for (int i = 0; i < n * n; i++) {
            a.set(i / n, i % n, even[i / n][i % n] * scale[i / n] / scale[i % n]);
        }

        Exponential exponential = new Exponential(n);
        assertThat(exponential.compute(a, h)).isTrue();

        // Each entry is held to its own scale, so that a small one cannot hide behind a large one.
        FieldMatrix<Dfp> exact = augmentedExponential(a, h);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double unit = scale[i] / scale[j];
                assertThat(exponential.growth().get(i, j) + (i == j ? 1 : 0))
                        .isCloseTo(exact.getEntry(i, j).toDouble(), within(1e-10 * unit));
                assertThat(exponential.integral().get(i, j))
                        .isCloseTo(exact.getEntry(i, n + j).toDouble(), within(1e-10 * unit * h));
            }
        }
    }

    @Example
    void turnsARotationAThousandRadiansWithoutDrift() {
        Exponential exponential = new Exponential(2);
        exponential.compute(Matrix.of(new double[][] {{0, -1000}, {1000, 0}}), 1);
        assertThat(exponential.growth().get(0, 0) + 1).isCloseTo(Math.cos(1000), within(1e-11));
        assertThat(exponential.growth().get(1, 0)).isCloseTo(Math.sin(1000), within(1e-11));
    }

    @Example
    void integratesASingularMatrix() {
        Exponential exponential = new Exponential(2);
        exponential.compute(Matrix.of(new double[][] {{0, 377}, {0, 0}}), 3);
        assertThat(exponential.integral().get(0, 0)).isCloseTo(3, within(1e-13));
        assertThat(exponential.integral().get(0, 1)).isCloseTo(377 * 4.5, within(1e-10));
    }

    @Example
    void refusesWhatIsNotFinite() {
        Exponential exponential = new Exponential(2);
        assertThat(exponential.compute(Matrix.of(new double[][] {{0, Double.NaN}, {1, 0}}), 1))
                .isFalse();
        assertThat(exponential.compute(Matrix.of(new double[][] {{0, 1e300}, {1e300, 0}}), 1))
                .isFalse();
    }

    /** Lightly damped modes from 1 to 10,000 rad/s, mixed by a random rotation. */
    private static double[][] stiff(int n, Random random) {
        RealMatrix modes = MatrixUtils.createRealMatrix(n, n);
        RealMatrix mixing = MatrixUtils.createRealMatrix(n, n);
        for (int i = 0; i < n; i++) {
            double speed = i < 2 ? 1e4 : Math.pow(10, 4 * random.nextDouble());
            modes.setEntry(i, i, -speed * 0.01 * random.nextDouble());
            if (i % 2 == 1) {
                modes.setEntry(i, i - 1, speed);
                modes.setEntry(i - 1, i, -speed);
            }
            mixing.setRow(i, random.doubles(n, -1, 1).toArray());
        }
        RealMatrix q = new QRDecomposition(mixing).getQ();
        return q.multiply(modes).multiplyTransposed(q).getData();
    }

    /** exp(h·[A I; 0 0]) in 40 digits. */
    private static FieldMatrix<Dfp> augmentedExponential(Matrix a, double h) {
        int n = a.rows();
        int halvings = 30;
        Dfp step = PRECISE.newDfp(h).divide(PRECISE.getTwo().pow(halvings));
        FieldMatrix<Dfp> z = MatrixUtils.createFieldMatrix(PRECISE, 2 * n, 2 * n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                z.setEntry(i, j, PRECISE.newDfp(a.get(i, j)).multiply(step));
            }
            z.setEntry(i, n + i, step);
        }
        FieldMatrix<Dfp> identity = MatrixUtils.createFieldIdentityMatrix(PRECISE, 2 * n);
        FieldMatrix<Dfp> result = identity;
        for (int k = 5; k >= 1; k--) {
            result = identity.add(
                    z.multiply(result).scalarMultiply(PRECISE.getOne().divide(k)));
        }
        for (int k = 0; k < halvings; k++) {
            result = result.multiply(result);
        }
        return result;
    }
}
