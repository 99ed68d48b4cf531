package io.gridstate.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.linalg.Kernels.Form;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

class MatrixTest {
    private static final List<Kernels> BOTH = List.of(new ScalarKernels(), Kernels.fastest());

    @Property(tries = 200, seed = "2")
    void bothKernelsMultiplyAnyShape(
            @ForAll @IntRange(min = 1, max = 35) int rows,
            @ForAll @IntRange(min = 1, max = 35) int terms,
            @ForAll @IntRange(min = 1, max = 35) int columns,
            @ForAll boolean transposed) {
        RealMatrix a = random(rows, terms);
        RealMatrix b = random(terms, columns);
        Matrix left = of(transposed ? a.transpose() : a);
        for (Kernels kernels : BOTH) {
            Matrix c = of(random(rows, columns));
            kernels.multiply(left, transposed ? Form.TRANSPOSED : Form.PLAIN, of(b), terms, c, false);
            assertEqual(c, a.multiply(b));
            kernels.multiply(left, transposed ? Form.TRANSPOSED : Form.PLAIN, of(b), terms, c, true);
            assertEqual(c, a.multiply(b).scalarMultiply(2));
        }
    }

    @Property(tries = 100, seed = "5")
    void bothKernelsAddSomeTermsOfAProductToALargerMatrix(
            @ForAll @IntRange(min = 1, max = 35) int terms, @ForAll @IntRange(min = 1, max = 35) int columns) {
        RealMatrix a = random(terms + 2, columns);
        RealMatrix used = a.getSubMatrix(0, terms - 1, 0, columns - 1);
        RealMatrix expected = random(columns + 9, columns + 9);
        expected.setSubMatrix(
                expected.getSubMatrix(0, columns - 1, 0, columns - 1)
                        .add(used.transposeMultiply(used))
                        .getData(),
                0,
                0);
        for (Kernels kernels : BOTH) {
            Matrix c = of(random(columns + 9, columns + 9));
            kernels.multiply(of(a), Form.TRANSPOSED, of(a), terms, c, true);
            assertEqual(c, expected);
        }
    }

    @Property(tries = 300, seed = "3")
    void bothKernelsFactorMultiplyAndSolveATriangle(
            @ForAll @IntRange(min = 1, max = 35) int n, @ForAll @IntRange(min = 1, max = 35) int columns) {
        RealMatrix a = positiveDefinite(n);
        RealMatrix upper = new CholeskyDecomposition(a).getLT();
        RealMatrix x = random(n, columns);
        for (Kernels kernels : BOTH) {
            Matrix u = of(random(n, n));
            assertThat(Cholesky.factor(of(a), u, kernels)).isTrue();
            assertEqual(u, upper);
            for (int i = 0; i < n; i++) {
                assertThat(Arrays.copyOf(u.toArray()[i], i)).isEqualTo(new double[i]);
            }

            Matrix product = of(random(n, columns));
            kernels.multiply(u, Form.UPPER, of(x), n, product, false);
            assertEqual(product, upper.multiply(x));
            for (boolean transposed : new boolean[] {false, true}) {
                Matrix b = transposed ? of(upper.transposeMultiply(x)) : product;
                for (int row = 0; row < n; row += Matrix.ROW_BLOCK) {
                    kernels.substitute(u, transposed, row, 0, b, b);
                }
                assertEqual(b, x);
            }
        }
    }

    @Property(generation = GenerationMode.EXHAUSTIVE)
    void bothKernelsWorkOnRowsOfAnyLength(@ForAll @IntRange(min = 1, max = 35) int columns) {
        RealMatrix m = random(5, columns);
        RealVector v = random(1, columns).getRowVector(0);
        double[] weights = {0.5, -2, 3, 1, 7};
        for (Kernels kernels : BOTH) {
            double[] sum = v.toArray();
            kernels.addWeightedRows(of(m), weights, sum);
            kernels.combine(sum, 0, 2, sum, 0, -2, v.toArray(), 0, columns);
            assertEqual(
                    Matrix.of(new double[][] {sum}),
                    MatrixUtils.createRowRealMatrix(weights).multiply(m).scalarMultiply(2));

            double[][] pairs = new double[10][columns];
            kernels.spread(of(m), v.toArray(), 3, pairs);
            assertThat(pairs[8])
                    .containsExactly(v.add(m.getRowVector(4).mapMultiply(3)).toArray(), within(1e-14));
            Matrix back = of(random(5, columns).scalarAdd(1));
            kernels.gather(back, 1 / 6.0, pairs, -1, new double[columns]);
            assertEqual(back, m);
            kernels.gather(back, 1, pairs, 1, v.mapMultiply(2).toArray());
            assertEqual(back, m.scalarMultiply(0));
        }
    }

    @Property(generation = GenerationMode.EXHAUSTIVE)
    void refusesABadPivotInAnyRow(@ForAll @IntRange(min = 1, max = 13) int n) {
        for (int row = 0; row < n; row++) {
            for (double bad : new double[] {0, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
                Matrix a = of(positiveDefinite(n));
                a.set(row, row, bad);
                assertThat(new Matrix(n, n).setCholesky(a)).isFalse();
            }
        }
    }

    @Property(tries = 30, seed = "4")
    void factorsAndSolves(@ForAll @IntRange(min = 1, max = 30) int n) {
        RealMatrix a = positiveDefinite(n);
        RealMatrix upper = new CholeskyDecomposition(a).getLT();
        Matrix u = new Matrix(n, n);
        assertThat(u.setCholesky(of(a))).isTrue();
        assertEqual(u, upper);

        RealMatrix x = random(n, 5);
        Matrix b = of(upper.multiply(x));
        b.solveUpper(u);
        assertEqual(b, x);
        b = of(upper.transposeMultiply(x));
        b.solveUpperTransposed(u);
        assertEqual(b, x);

        double[] column = a.operate(x.getColumn(0));
        assertThat(LinearSolver.solve(of(a), column)).isTrue();
        assertEqual(Matrix.of(new double[][] {column}), x.getColumnMatrix(0).transpose());
    }

    @Example
    void noKernelPassesAVectorThroughACallWhichCouldAllocateIt() {
        assertThat(Kernels.fastest().getClass().getDeclaredMethods())
                .isNotEmpty()
                .noneMatch(method -> method.toString().contains("jdk.incubator.vector"));
    }

    @Example
    void refusesToFactorWhatIsNotPositiveDefinite() {
        Matrix u = new Matrix(2, 2);
        assertThat(u.setCholesky(Matrix.of(new double[][] {{1, 2}, {2, 1}}))).isFalse();
        assertThat(u.setCholesky(Matrix.of(new double[][] {{1, Double.NaN}, {Double.NaN, 1}})))
                .isFalse();
        assertThat(u.setCholesky(Matrix.of(new double[][] {{4, 2}, {2, 2}}))).isTrue();
        assertThat(u.toArray()).isDeepEqualTo(new double[][] {{2, 1}, {0, 1}});
    }

    private static RealMatrix positiveDefinite(int n) {
        return random(n, n).transposeMultiply(random(n, n)).add(MatrixUtils.createRealIdentityMatrix(n));
    }

    private static RealMatrix random(int rows, int columns) {
        Random random = new Random(rows * 100L + columns);
        RealMatrix matrix = MatrixUtils.createRealMatrix(rows, columns);
        for (int i = 0; i < rows; i++) {
            matrix.setRow(i, random.doubles(columns, -1, 1).toArray());
        }
        return matrix;
    }

    private static Matrix of(RealMatrix matrix) {
        return Matrix.of(matrix.getData());
    }

    private static void assertEqual(Matrix actual, RealMatrix expected) {
        assertThat(MatrixUtils.createRealMatrix(actual.toArray())
                        .subtract(expected)
                        .getFrobeniusNorm())
                .isLessThan(1e-11);
    }
}
