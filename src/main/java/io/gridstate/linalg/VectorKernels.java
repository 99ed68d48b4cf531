package io.gridstate.linalg;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Vector API kernels with fused multiply-add. Loaded by name, and only where their module is present.
 *
 * <p>No method here takes or returns a vector. The compiler always inlines the JDK's, but ours only while its budget
 * lasts, and a vector that passes through a real call is allocated.
 */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Matrix.COLUMN_BLOCK
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** Where sums start that do not accumulate. Choosing between arrays is free; between vectors it may allocate. */
    private static final double[] ZEROS = new double[3 * LANES];

    /** For rows that are shorter than a vector, where an array without padding takes part. */
    private static final ScalarKernels NARROW = new ScalarKernels();

    VectorKernels() {
        // Without the instruction, or without the optimizing compiler, vectors are far slower than plain loops.
        var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        if (LANES < 2
                || !vm.getVMOption("UseFMA").getValue().equals("true")
                || !vm.getVMOption("TieredStopAtLevel").getValue().equals("4")) {
            throw new UnsupportedOperationException("this JVM cannot compile vectors with fused multiply-add");
        }
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public void multiply(Matrix a, Form form, Matrix b, int terms, Matrix c, boolean accumulate) {
        boolean transposed = form == Form.TRANSPOSED;
        int rowStep = transposed ? 1 : a.stride;
        int termStep = transposed ? a.stride : 1;
        int rows = Math.min(c.rows, transposed ? a.columns : a.rows);
        int columns = Math.min(c.columns, b.columns);
        int vectors = (columns + LANES - 1) / LANES;
        for (int i = 0; i < rows; i += Matrix.ROW_BLOCK) {
            int first = form == Form.UPPER ? i : 0;
            int start = i * rowStep + first * termStep, from = first * b.stride, count = terms - first;
            int at = i * c.stride;
            int j = 0;
            if (vectors % 2 == 1 && vectors > 1) {
                addTripleBlock(a.data, start, rowStep, termStep, b, from, count, c, at, accumulate);
                j += 3 * LANES;
            }
            for (; j + LANES < columns; j += 2 * LANES) {
                addWideBlock(a.data, start, rowStep, termStep, b, from + j, count, c, at + j, accumulate);
            }
            if (j < columns) {
                addNarrowBlock(a.data, start, rowStep, termStep, b, from + j, count, c, at + j, accumulate);
            }
        }
    }

    /** Four rows by two vectors: eight independent sums, enough to hide the latency of the multiply-add. */
    private static void addWideBlock(
            double[] a,
            int start,
            int rowStep,
            int termStep,
            Matrix right,
            int firstTerm,
            int terms,
            Matrix result,
            int at,
            boolean accumulate) {
        double[] c = result.data;
        int stride = result.stride;
        double[] sums = accumulate ? c : ZEROS;
        int from = accumulate ? at : 0;
        int down = accumulate ? stride : 0;
        double[] b = right.data;
        int nextTerm = right.stride;
        DoubleVector s00 = fromArray(SPECIES, sums, from), s01 = fromArray(SPECIES, sums, from + LANES);
        DoubleVector s10 = fromArray(SPECIES, sums, from + down), s11 = fromArray(SPECIES, sums, from + down + LANES);
        DoubleVector s20 = fromArray(SPECIES, sums, from + 2 * down),
                s21 = fromArray(SPECIES, sums, from + 2 * down + LANES);
        DoubleVector s30 = fromArray(SPECIES, sums, from + 3 * down),
                s31 = fromArray(SPECIES, sums, from + 3 * down + LANES);
        for (int k = 0, ia = start, ib = firstTerm; k < terms; k++, ia += termStep, ib += nextTerm) {
            DoubleVector b0 = fromArray(SPECIES, b, ib), b1 = fromArray(SPECIES, b, ib + LANES);
            DoubleVector weight = broadcast(SPECIES, a[ia]);
            s00 = weight.fma(b0, s00);
            s01 = weight.fma(b1, s01);
            weight = broadcast(SPECIES, a[ia + rowStep]);
            s10 = weight.fma(b0, s10);
            s11 = weight.fma(b1, s11);
            weight = broadcast(SPECIES, a[ia + 2 * rowStep]);
            s20 = weight.fma(b0, s20);
            s21 = weight.fma(b1, s21);
            weight = broadcast(SPECIES, a[ia + 3 * rowStep]);
            s30 = weight.fma(b0, s30);
            s31 = weight.fma(b1, s31);
        }
        s00.intoArray(c, at);
        s01.intoArray(c, at + LANES);
        s10.intoArray(c, at + stride);
        s11.intoArray(c, at + stride + LANES);
        s20.intoArray(c, at + 2 * stride);
        s21.intoArray(c, at + 2 * stride + LANES);
        s30.intoArray(c, at + 3 * stride);
        s31.intoArray(c, at + 3 * stride + LANES);
    }

    /** Four rows by three vectors, so that an odd count of them leaves no single one over. */
    private static void addTripleBlock(
            double[] a,
            int start,
            int rowStep,
            int termStep,
            Matrix right,
            int firstTerm,
            int terms,
            Matrix result,
            int at,
            boolean accumulate) {
        double[] c = result.data;
        int stride = result.stride;
        double[] sums = accumulate ? c : ZEROS;
        int from = accumulate ? at : 0;
        int down = accumulate ? stride : 0;
        double[] b = right.data;
        int nextTerm = right.stride;
        DoubleVector s00 = fromArray(SPECIES, sums, from),
                s01 = fromArray(SPECIES, sums, from + LANES),
                s02 = fromArray(SPECIES, sums, from + 2 * LANES);
        DoubleVector s10 = fromArray(SPECIES, sums, from + down),
                s11 = fromArray(SPECIES, sums, from + down + LANES),
                s12 = fromArray(SPECIES, sums, from + down + 2 * LANES);
        DoubleVector s20 = fromArray(SPECIES, sums, from + 2 * down),
                s21 = fromArray(SPECIES, sums, from + 2 * down + LANES),
                s22 = fromArray(SPECIES, sums, from + 2 * down + 2 * LANES);
        DoubleVector s30 = fromArray(SPECIES, sums, from + 3 * down),
                s31 = fromArray(SPECIES, sums, from + 3 * down + LANES),
                s32 = fromArray(SPECIES, sums, from + 3 * down + 2 * LANES);
        for (int k = 0, ia = start, ib = firstTerm; k < terms; k++, ia += termStep, ib += nextTerm) {
            DoubleVector b0 = fromArray(SPECIES, b, ib),
                    b1 = fromArray(SPECIES, b, ib + LANES),
                    b2 = fromArray(SPECIES, b, ib + 2 * LANES);
            DoubleVector weight = broadcast(SPECIES, a[ia]);
            s00 = weight.fma(b0, s00);
            s01 = weight.fma(b1, s01);
            s02 = weight.fma(b2, s02);
            weight = broadcast(SPECIES, a[ia + rowStep]);
            s10 = weight.fma(b0, s10);
            s11 = weight.fma(b1, s11);
            s12 = weight.fma(b2, s12);
            weight = broadcast(SPECIES, a[ia + 2 * rowStep]);
            s20 = weight.fma(b0, s20);
            s21 = weight.fma(b1, s21);
            s22 = weight.fma(b2, s22);
            weight = broadcast(SPECIES, a[ia + 3 * rowStep]);
            s30 = weight.fma(b0, s30);
            s31 = weight.fma(b1, s31);
            s32 = weight.fma(b2, s32);
        }
        s00.intoArray(c, at);
        s01.intoArray(c, at + LANES);
        s02.intoArray(c, at + 2 * LANES);
        s10.intoArray(c, at + stride);
        s11.intoArray(c, at + stride + LANES);
        s12.intoArray(c, at + stride + 2 * LANES);
        s20.intoArray(c, at + 2 * stride);
        s21.intoArray(c, at + 2 * stride + LANES);
        s22.intoArray(c, at + 2 * stride + 2 * LANES);
        s30.intoArray(c, at + 3 * stride);
        s31.intoArray(c, at + 3 * stride + LANES);
        s32.intoArray(c, at + 3 * stride + 2 * LANES);
    }

    /** Four rows by one vector, for a matrix that is no wider. */
    private static void addNarrowBlock(
            double[] a,
            int start,
            int rowStep,
            int termStep,
            Matrix right,
            int firstTerm,
            int terms,
            Matrix result,
            int at,
            boolean accumulate) {
        double[] c = result.data;
        int stride = result.stride;
        double[] sums = accumulate ? c : ZEROS;
        int from = accumulate ? at : 0;
        int down = accumulate ? stride : 0;
        double[] b = right.data;
        int nextTerm = right.stride;
        DoubleVector s0 = fromArray(SPECIES, sums, from), s1 = fromArray(SPECIES, sums, from + down);
        DoubleVector s2 = fromArray(SPECIES, sums, from + 2 * down), s3 = fromArray(SPECIES, sums, from + 3 * down);
        for (int k = 0, ia = start, ib = firstTerm; k < terms; k++, ia += termStep, ib += nextTerm) {
            DoubleVector row = fromArray(SPECIES, b, ib);
            s0 = broadcast(SPECIES, a[ia]).fma(row, s0);
            s1 = broadcast(SPECIES, a[ia + rowStep]).fma(row, s1);
            s2 = broadcast(SPECIES, a[ia + 2 * rowStep]).fma(row, s2);
            s3 = broadcast(SPECIES, a[ia + 3 * rowStep]).fma(row, s3);
        }
        s0.intoArray(c, at);
        s1.intoArray(c, at + stride);
        s2.intoArray(c, at + 2 * stride);
        s3.intoArray(c, at + 3 * stride);
    }

    @Override
    public void substitute(Matrix u, boolean transposed, int firstRow, int firstColumn, Matrix b, Matrix x) {
        double[] w = u.data, data = x.data;
        int last = x.rows - 1;
        int top = transposed ? 0 : last * x.stride, down = transposed ? x.stride : -x.stride;
        int corner = transposed ? 0 : last * u.stride + last;
        int rowStep = transposed ? 1 : -u.stride, termStep = transposed ? u.stride : -1;

        // The last row stands in for any beyond it. Rows are stored in reverse, so its own result is the one that
        // stays.
        int r0 = firstRow, r1 = Math.min(r0 + 1, last), r2 = Math.min(r0 + 2, last), r3 = Math.min(r0 + 3, last);
        int w0 = corner + r0 * rowStep,
                w1 = corner + r1 * rowStep,
                w2 = corner + r2 * rowStep,
                w3 = corner + r3 * rowStep;
        int k0 = r0 * termStep, k1 = r1 * termStep, k2 = r2 * termStep, k3 = r3 * termStep;
        double w10 = w[w1 + k0], w20 = w[w2 + k0], w21 = w[w2 + k1];
        double w30 = w[w3 + k0], w31 = w[w3 + k1], w32 = w[w3 + k2];
        double scale0 = 1 / w[w0 + k0], scale1 = 1 / w[w1 + k1], scale2 = 1 / w[w2 + k2], scale3 = 1 / w[w3 + k3];
        for (int j = firstColumn / LANES * LANES; j < x.columns; j += LANES) {
            DoubleVector s0 = fromArray(SPECIES, ZEROS, 0), s1 = s0, s2 = s0, s3 = s0;
            for (int k = 0, term = 0, source = top + j; k < firstRow; k++, term += termStep, source += down) {
                DoubleVector known = fromArray(SPECIES, data, source);
                s0 = broadcast(SPECIES, w[w0 + term]).fma(known, s0);
                s1 = broadcast(SPECIES, w[w1 + term]).fma(known, s1);
                s2 = broadcast(SPECIES, w[w2 + term]).fma(known, s2);
                s3 = broadcast(SPECIES, w[w3 + term]).fma(known, s3);
            }
            int at = top + j;
            DoubleVector x0 = fromArray(SPECIES, b.data, at + r0 * down).sub(s0).mul(broadcast(SPECIES, scale0));
            DoubleVector x1 = fromArray(SPECIES, b.data, at + r1 * down)
                    .sub(broadcast(SPECIES, w10).fma(x0, s1))
                    .mul(broadcast(SPECIES, scale1));
            s2 = broadcast(SPECIES, w21).fma(x1, broadcast(SPECIES, w20).fma(x0, s2));
            DoubleVector x2 = fromArray(SPECIES, b.data, at + r2 * down).sub(s2).mul(broadcast(SPECIES, scale2));
            s3 = broadcast(SPECIES, w32)
                    .fma(
                            x2,
                            broadcast(SPECIES, w31)
                                    .fma(x1, broadcast(SPECIES, w30).fma(x0, s3)));
            fromArray(SPECIES, b.data, at + r3 * down)
                    .sub(s3)
                    .mul(broadcast(SPECIES, scale3))
                    .intoArray(data, at + r3 * down);
            x2.intoArray(data, at + r2 * down);
            x1.intoArray(data, at + r1 * down);
            x0.intoArray(data, at + r0 * down);
        }
    }

    @Override
    public void combine(
            double[] to, int at, double alpha, double[] x, int xAt, double beta, double[] y, int yAt, int length) {
        DoubleVector a = broadcast(SPECIES, alpha);
        DoubleVector b = broadcast(SPECIES, beta);
        if (length < LANES) {
            NARROW.combine(to, at, alpha, x, xAt, beta, y, yAt, length);
            return;
        }
        // The last vector may overlap the one before it, so it is read first and written last.
        int last = length - LANES;
        DoubleVector end = fromArray(SPECIES, x, xAt + last)
                .fma(a, fromArray(SPECIES, y, yAt + last).mul(b));
        for (int i = 0; i < last; i += LANES) {
            fromArray(SPECIES, x, xAt + i)
                    .fma(a, fromArray(SPECIES, y, yAt + i).mul(b))
                    .intoArray(to, at + i);
        }
        end.intoArray(to, at + last);
    }

    @Override
    public void addWeightedRows(Matrix m, double[] v, double[] result) {
        int last = m.columns - LANES;
        if (last < 0) {
            NARROW.addWeightedRows(m, v, result);
            return;
        }
        DoubleVector end = fromArray(SPECIES, result, last);
        for (int j = 0; j < last; j += LANES) {
            DoubleVector sum = fromArray(SPECIES, result, j);
            for (int i = 0, at = j; i < m.rows; i++, at += m.stride) {
                sum = broadcast(SPECIES, v[i]).fma(fromArray(SPECIES, m.data, at), sum);
            }
            sum.intoArray(result, j);
        }
        for (int i = 0, at = last; i < m.rows; i++, at += m.stride) {
            end = broadcast(SPECIES, v[i]).fma(fromArray(SPECIES, m.data, at), end);
        }
        end.intoArray(result, last);
    }

    @Override
    public void spread(Matrix m, double[] centre, double distance, double[][] pairs) {
        int last = m.columns - LANES;
        if (last < 0) {
            NARROW.spread(m, centre, distance, pairs);
            return;
        }
        for (int column = 0; column < m.columns; column += LANES) {
            int j = Math.min(column, last);
            DoubleVector middle = fromArray(SPECIES, centre, j);
            for (int k = 0, at = j; k < pairs.length; k += 2, at += m.stride) {
                DoubleVector away = fromArray(SPECIES, m.data, at).mul(broadcast(SPECIES, distance));
                middle.add(away).intoArray(pairs[k], j);
                middle.sub(away).intoArray(pairs[k + 1], j);
            }
        }
    }

    @Override
    public void gather(Matrix m, double factor, double[][] pairs, double sign, double[] offset) {
        int last = m.columns - LANES;
        if (last < 0) {
            NARROW.gather(m, factor, pairs, sign, offset);
            return;
        }
        for (int column = 0; column < m.columns; column += LANES) {
            int j = Math.min(column, last);
            DoubleVector less = fromArray(SPECIES, offset, j);
            for (int k = 0, at = j; k < pairs.length; k += 2, at += m.stride) {
                DoubleVector sum = fromArray(SPECIES, pairs[k + 1], j)
                        .fma(broadcast(SPECIES, sign), fromArray(SPECIES, pairs[k], j));
                sum.sub(less).mul(broadcast(SPECIES, factor)).intoArray(m.data, at);
            }
        }
    }
}
