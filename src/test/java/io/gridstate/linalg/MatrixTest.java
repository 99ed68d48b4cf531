package io.gridstate.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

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
            kernels.multiply(left, transposed, of(b), c, false);
            assertEqual(c, a.multiply(b));
            kernels.multiply(left, transposed, of(b), c, true);
            assertEqual(c, a.multiply(b).scalarMultiply(2));
        }
    }

    @Property(tries = 35, seed = "3")
    void bothKernelsEliminateAlike(@ForAll @IntRange(min = 1, max = 35) int columns) {
        RealMatrix expected = random(4, columns);
        double[] weights = {0.5, -2, 3};
        expected.setRowVector(
                3,
                expected.getRowVector(3)
                        .subtract(expected.getRowVector(1).mapMultiply(-2))
                        .subtract(expected.getRowVector(2).mapMultiply(3))
                        .mapMultiply(0.25));
        for (Kernels kernels : BOTH) {
            Matrix m = of(random(4, columns));
            kernels.eliminate(m, 3, 0, weights, 0, 1, 1, 3, 0.25);
            assertEqual(m, expected);
        }
    }

    @Property(tries = 30, seed = "4")
    void factorsAndSolves(@ForAll @IntRange(min = 1, max = 30) int n) {
        RealMatrix a = random(n, n).transposeMultiply(random(n, n)).add(MatrixUtils.createRealIdentityMatrix(n));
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
    void refusesToFactorWhatIsNotPositiveDefinite() {
        Matrix u = new Matrix(2, 2);
        assertThat(u.setCholesky(Matrix.of(new double[][] {{1, 2}, {2, 1}}))).isFalse();
        assertThat(u.setCholesky(Matrix.of(new double[][] {{1, Double.NaN}, {Double.NaN, 1}})))
                .isFalse();
        assertThat(u.setCholesky(Matrix.of(new double[][] {{4, 2}, {2, 2}}))).isTrue();
        assertThat(u.toArray()).isDeepEqualTo(new double[][] {{2, 1}, {0, 1}});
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
