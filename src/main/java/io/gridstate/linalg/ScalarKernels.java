package io.gridstate.linalg;

/** Plain Java kernels. They avoid {@code Math.fma}, which is very slow on a processor that lacks the instruction. */
final class ScalarKernels implements Kernels {
    @Override
    public String name() {
        return "scalar";
    }

    @Override
    public void multiply(Matrix a, Form form, Matrix b, int terms, Matrix c, boolean accumulate) {
        if (!accumulate) {
            c.clear();
        }
        boolean transposed = form == Form.TRANSPOSED;
        int rowStep = transposed ? 1 : a.stride;
        int termStep = transposed ? a.stride : 1;
        for (int i = 0; i < Math.min(c.rows, transposed ? a.columns : a.rows); i += 2) {
            int first = form == Form.UPPER ? i : 0;
            int start = i * rowStep + first * termStep;
            for (int j = 0; j < Math.min(c.columns, b.columns); j += 4) {
                addBlock(a.data, start, rowStep, termStep, b, first * b.stride + j, terms - first, c, i * c.stride + j);
            }
        }
    }

    /** Two rows by four columns: eight sums that stay in registers. */
    private static void addBlock(
            double[] a, int start, int rowStep, int termStep, Matrix right, int from, int terms, Matrix c, int at) {
        double[] b = right.data;
        int stride = right.stride;
        double s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
        for (int k = 0, ia = start, ib = from; k < terms; k++, ia += termStep, ib += stride) {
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
        addFour(c.data, at, s00, s01, s02, s03);
        addFour(c.data, at + c.stride, s10, s11, s12, s13);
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
    public void substitute(Matrix u, boolean transposed, int firstRow, int firstColumn, Matrix b, Matrix x) {
        double[] data = x.data;
        int last = x.rows - 1;
        int top = transposed ? 0 : last * x.stride, down = transposed ? x.stride : -x.stride;
        int termStep = transposed ? u.stride : -1;
        for (int row = firstRow; row < firstRow + Matrix.ROW_BLOCK && row <= last; row++) {
            int weights = transposed ? row : (last - row) * u.stride + last;
            double scale = 1 / u.data[weights + row * termStep];
            for (int j = firstColumn; j < x.columns; j += 4) {
                int at = top + row * down + j;
                double s0 = b.data[at], s1 = b.data[at + 1], s2 = b.data[at + 2], s3 = b.data[at + 3];
                for (int k = 0, source = top + j; k < row; k++, source += down) {
                    double weight = u.data[weights + k * termStep];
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

    @Override
    public void spread(Matrix m, double[] centre, double distance, double[][] pairs) {
        for (int j = 0; j < m.columns; j++) {
            for (int k = 0, at = j; k < pairs.length; k += 2, at += m.stride) {
                double away = distance * m.data[at];
                pairs[k][j] = centre[j] + away;
                pairs[k + 1][j] = centre[j] - away;
            }
        }
    }

    @Override
    public void gather(Matrix m, double factor, double[][] pairs, double sign, double[] offset) {
        for (int j = 0; j < m.columns; j++) {
            double less = offset[j];
            for (int k = 0, at = j; k < pairs.length; k += 2, at += m.stride) {
                m.data[at] = factor * (pairs[k][j] + sign * pairs[k + 1][j] - less);
            }
        }
    }
}
