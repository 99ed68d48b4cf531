package io.gridstate.linalg;

/** Plain Java kernels. They avoid {@code Math.fma}, which is very slow on a processor that lacks the instruction. */
final class ScalarKernels implements Kernels {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void multiply(Matrix a, boolean transposed, Matrix b, Matrix c, boolean accumulate) {
        if (!accumulate) {
            c.clear();
        }
        int rowStep = transposed ? 1 : a.stride;
        int termStep = transposed ? a.stride : 1;
        for (int i = 0; i < c.rows; i += 2) {
            for (int j = 0; j < c.columns; j += 4) {
                addBlock(a.data, i * rowStep, rowStep, termStep, b, j, c.data, i * c.stride + j);
            }
        }
    }

    /** Two rows by four columns: eight sums that stay in registers. */
    private static void addBlock(
            double[] a, int start, int rowStep, int termStep, Matrix right, int column, double[] c, int at) {
        double[] b = right.data;
        int stride = right.stride;
        double s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
        for (int k = 0, ia = start, ib = column; k < right.rows; k++, ia += termStep, ib += stride) {
            double a0 = a[ia], a1 = a[ia + rowStep];
            double b0 = b[ib], b1 = b[ib + 1], b2 = b[ib + 2], b3 = b[ib + 3];
            s00 += a0 * b0;
            s01 += a0 * b1;
            s02 += a0 * b2;
            s03 += a0 * b3;
            s10 += a1 * b0;
            s11 += a1 * b1;
            s12 += a1 * b2;
            s13 += a1 * b3;
        }
        addFour(c, at, s00, s01, s02, s03);
        addFour(c, at + stride, s10, s11, s12, s13);
    }

    private static void addFour(double[] c, int at, double s0, double s1, double s2, double s3) {
        c[at] += s0;
        c[at + 1] += s1;
        c[at + 2] += s2;
        c[at + 3] += s3;
    }

    @Override
    public void combine(
            double[] to, int at, double alpha, double[] x, int xAt, double beta, double[] y, int yAt, int length) {
        for (int i = 0; i < length; i++) {
            to[at + i] = alpha * x[xAt + i] + beta * y[yAt + i];
        }
    }

    @Override
    public void addWeightedRows(Matrix m, double[] v, double[] result) {
        for (int j = 0; j < m.columns; j++) {
            double sum = result[j];
            for (int i = 0; i < m.rows; i++) {
                sum += v[i] * m.get(i, j);
            }
            result[j] = sum;
        }
    }

    @Override
    public void eliminate(
            Matrix m, int row, int firstColumn, double[] w, int offset, int step, int from, int to, double scale) {
        double[] data = m.data;
        for (int j = firstColumn / 4 * 4; j < m.columns; j += 4) {
            int at = row * m.stride + j;
            double s0 = data[at], s1 = data[at + 1], s2 = data[at + 2], s3 = data[at + 3];
            for (int k = from; k < to; k++) {
                double weight = w[offset + k * step];
                int source = k * m.stride + j;
                s0 -= weight * data[source];
                s1 -= weight * data[source + 1];
                s2 -= weight * data[source + 2];
                s3 -= weight * data[source + 3];
            }
            data[at] = scale * s0;
            data[at + 1] = scale * s1;
            data[at + 2] = scale * s2;
            data[at + 3] = scale * s3;
        }
    }
}
