package io.gridstate.linalg;

import io.gridstate.linalg.Kernels.Form;
import java.util.Arrays;

/**
 * A mutable dense matrix. Operations write into {@code this}, which must not also be an operand unless stated.
 *
 * <p>Storage is row by row, padded with zeros to whole blocks, so that the kernels need no code for remainders.
 */
public final class Matrix {
    static final int ROW_BLOCK = 4;
    static final int COLUMN_BLOCK = 8;
    private static final Kernels KERNELS = Kernels.fastest();

    final int rows;
    final int columns;
    final int stride;
    final double[] data;

    public Matrix(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        this.stride = roundUp(columns, COLUMN_BLOCK);
        this.data = new double[roundUp(rows, ROW_BLOCK) * stride];
    }

    public static Matrix of(double[][] values) {
        Matrix matrix = new Matrix(values.length, values.length == 0 ? 0 : values[0].length);
        for (int i = 0; i < values.length; i++) {
            matrix.setRow(i, values[i]);
        }
        return matrix;
    }

    /** Which kernels this process runs: {@code vector} or {@code scalar}. */
    public static String kernels() {
        return KERNELS.name();
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public double get(int row, int column) {
        return data[row * stride + column];
    }

    public void set(int row, int column, double value) {
        data[row * stride + column] = value;
    }

    public void add(int row, int column, double value) {
        data[row * stride + column] += value;
    }

    /** Copies a matrix of the same shape. */
    public void set(Matrix other) {
        System.arraycopy(other.data, 0, data, 0, data.length);
    }

    /** this += factor · other, for a matrix of the same shape. */
    public void add(double factor, Matrix other) {
        setSum(1, this, factor, other);
    }

    /** this = α·A + β·B, for matrices of the same shape, either of which may be this one. */
    public void setSum(double alpha, Matrix a, double beta, Matrix b) {
        KERNELS.combine(data, 0, alpha, a.data, 0, beta, b.data, 0, rows * stride);
    }

    /** result = base + factor · (one row of this matrix). */
    public void addRowTo(double[] base, double factor, int row, double[] result) {
        KERNELS.combine(result, 0, 1, base, 0, factor, data, row * stride, columns);
    }

    public void setRow(int row, double[] values) {
        System.arraycopy(values, 0, data, row * stride, columns);
    }

    /** Writes centre ± distance · row j into the arrays 2j and 2j + 1, for as many pairs as there are. */
    public void spreadRows(double[] centre, double distance, double[][] pairs) {
        KERNELS.spread(this, centre, distance, pairs);
    }

    /** Row j = factor · (array 2j + sign · array 2j + 1 − offset). */
    public void setRowsFromPairs(double factor, double[][] pairs, double sign, double[] offset) {
        KERNELS.gather(this, factor, pairs, sign, offset);
    }

    public void setRow(int row, double factor, double[] values) {
        KERNELS.combine(data, row * stride, factor, values, 0, 0, values, 0, columns);
    }

    public void getRow(int row, double[] values) {
        System.arraycopy(data, row * stride, values, 0, columns);
    }

    /** Copies {@code count} rows of a matrix with as many columns, from its row {@code from} to row {@code to}. */
    public void setRows(int to, Matrix other, int from, int count) {
        System.arraycopy(other.data, from * stride, data, to * stride, count * stride);
    }

    /** As {@link #setRows}, but adds the rows, times a factor. */
    public void addRows(int to, double factor, Matrix other, int from, int count) {
        KERNELS.combine(data, to * stride, 1, data, to * stride, factor, other.data, from * stride, count * stride);
    }

    /** Copies all of {@code block} so that its first element lands at (row, column). */
    public void setBlock(int row, int column, Matrix block) {
        for (int i = 0; i < block.rows; i++) {
            System.arraycopy(block.data, i * block.stride, data, (row + i) * stride + column, block.columns);
        }
    }

    /** Adds a smaller matrix to the top left of this one. */
    public void addBlock(Matrix block) {
        for (int i = 0; i < block.rows; i++) {
            KERNELS.combine(data, i * stride, 1, data, i * stride, 1, block.data, i * block.stride, block.stride);
        }
    }

    /** Fills this matrix from the part of {@code whole} that begins at (row, column). */
    public void setToBlockOf(Matrix whole, int row, int column) {
        for (int i = 0; i < rows; i++) {
            System.arraycopy(whole.data, (row + i) * whole.stride + column, data, i * stride, columns);
        }
    }

    public void clear() {
        Arrays.fill(data, 0);
    }

    /** this = factor · other; {@code other} may be this matrix. */
    public void setScaled(double factor, Matrix other) {
        setSum(factor, other, 0, other);
    }

    public void addToDiagonal(double value) {
        for (int i = 0; i < rows; i++) {
            data[i * stride + i] += value;
        }
    }

    /** this = A·B. */
    public void setProduct(Matrix a, Matrix b) {
        KERNELS.multiply(a, Form.PLAIN, b, b.rows, this, false);
    }

    /** this = U·B, for an upper-triangular U. */
    public void setUpperProduct(Matrix u, Matrix b) {
        KERNELS.multiply(u, Form.UPPER, b, b.rows, this, false);
    }

    /** this += A·B. A smaller product is added to the top left. Of a taller A, the rows beyond this one's must be zero. */
    public void addProduct(Matrix a, Matrix b) {
        KERNELS.multiply(a, Form.PLAIN, b, b.rows, this, true);
    }

    /** this = Aᵀ·B. With A = B the result is symmetric to the last bit. */
    public void setTransposedProduct(Matrix a, Matrix b) {
        KERNELS.multiply(a, Form.TRANSPOSED, b, b.rows, this, false);
    }

    /** this += Aᵀ·B, likewise. */
    public void addTransposedProduct(Matrix a, Matrix b) {
        addTransposedProduct(a, b, b.rows);
    }

    /** The same of the first rows of A and B alone. */
    public void addTransposedProduct(Matrix a, Matrix b, int count) {
        KERNELS.multiply(a, Form.TRANSPOSED, b, count, this, true);
    }

    /** result += Aᵀ·v, where A is this matrix: the sum of its rows, weighted by v. */
    public void addWeightedRowsTo(double[] result, double[] v) {
        KERNELS.addWeightedRows(this, v, result);
    }

    /** result += A·v, where A is this matrix. */
    public void addRowProductsTo(double[] result, double[] v) {
        for (int i = 0; i < rows; i++) {
            double sum = 0;
            for (int j = 0; j < columns; j++) {
                sum += data[i * stride + j] * v[j];
            }
            result[i] += sum;
        }
    }

    /**
     * Sets this matrix to the upper-triangular U with UᵀU = A: row j of U is column j of the lower Cholesky factor.
     *
     * @return false, leaving this matrix undefined, if A is not positive definite or not finite
     */
    public boolean setCholesky(Matrix a) {
        return Cholesky.factor(a, this, KERNELS);
    }

    /** this = U⁻¹·this, for an upper-triangular U. */
    public void solveUpper(Matrix u) {
        for (int row = 0; row < rows; row += ROW_BLOCK) {
            KERNELS.substitute(u, false, row, 0, this, this);
        }
    }

    /** this = U⁻ᵀ·this, for an upper-triangular U. */
    public void solveUpperTransposed(Matrix u) {
        for (int row = 0; row < rows; row += ROW_BLOCK) {
            KERNELS.substitute(u, true, row, 0, this, this);
        }
    }

    /** v = U⁻ᵀ·v, where U is this upper-triangular matrix. Returns the squared length of the result. */
    public double whiten(double[] v) {
        double squaredLength = 0;
        for (int i = 0; i < rows; i++) {
            double value = v[i];
            for (int k = 0; k < i; k++) {
                value -= get(k, i) * v[k];
            }
            v[i] = value / get(i, i);
            squaredLength += v[i] * v[i];
        }
        return squaredLength;
    }

    /** v = U⁻¹·v, where U is this upper-triangular matrix. */
    public void backSubstitute(double[] v) {
        for (int i = rows - 1; i >= 0; i--) {
            double value = v[i];
            for (int k = i + 1; k < rows; k++) {
                value -= get(i, k) * v[k];
            }
            v[i] = value / get(i, i);
        }
    }

    /** this += factor · v·vᵀ. */
    public void addOuterProduct(double factor, double[] v) {
        for (int i = 0; i < rows; i++) {
            KERNELS.combine(data, i * stride, 1, data, i * stride, factor * v[i], v, 0, columns);
        }
    }

    public double[] diagonal() {
        double[] values = new double[rows];
        for (int i = 0; i < rows; i++) {
            values[i] = get(i, i);
        }
        return values;
    }

    public double[][] toArray() {
        double[][] values = new double[rows][columns];
        for (int i = 0; i < rows; i++) {
            getRow(i, values[i]);
        }
        return values;
    }

    public Matrix copy() {
        Matrix copy = new Matrix(rows, columns);
        copy.set(this);
        return copy;
    }

    private static int roundUp(int size, int block) {
        return (size + block - 1) / block * block;
    }
}
