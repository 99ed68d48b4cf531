package io.gridstate.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Vector API kernels with fused multiply-add. Loaded by name, and only where their module is present. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Matrix.COLUMN_BLOCK
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** Where sums start that do not accumulate. Choosing between arrays is free; between vectors it may allocate. */
    private static final double[] ZEROS = new double[3 * LANES];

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
    public void multiply(Matrix a, boolean transposed, Matrix b, Matrix c, boolean accumulate) {
        int rowStep = transposed ? 1 : a.stride;
        int termStep = transposed ? a.stride : 1;
        for (int i = 0; i < c.rows; i += Matrix.ROW_BLOCK) {
            int j = 0;
            int vectors = (c.columns + LANES - 1) / LANES;
            if (vectors % 2 == 1 && vectors > 1) {
                addTripleBlock(a.data, i * rowStep, rowStep, termStep, b, j, c.data, i * c.stride, accumulate);
                j += 3 * LANES;
            }
            for (; j + LANES < c.columns; j += 2 * LANES) {
                addWideBlock(a.data, i * rowStep, rowStep, termStep, b, j, c.data, i * c.stride + j, accumulate);
            }
            if (j < c.columns) {
                addNarrowBlock(a.data, i * rowStep, rowStep, termStep, b, j, c.data, i * c.stride + j, accumulate);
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
            int column,
            double[] c,
            int at,
            boolean accumulate) {
        double[] sums = accumulate ? c : ZEROS;
        int from = accumulate ? at : 0;
        int down = accumulate ? right.stride : 0;
        double[] b = right.data;
        int stride = right.stride;
        int terms = right.rows;
        DoubleVector s00 = load(sums, from), s01 = load(sums, from + LANES);
        DoubleVector s10 = load(sums, from + down), s11 = load(sums, from + down + LANES);
        DoubleVector s20 = load(sums, from + 2 * down), s21 = load(sums, from + 2 * down + LANES);
        DoubleVector s30 = load(sums, from + 3 * down), s31 = load(sums, from + 3 * down + LANES);
        for (int k = 0, ia = start, ib = column; k < terms; k++, ia += termStep, ib += stride) {
            DoubleVector b0 = load(b, ib), b1 = load(b, ib + LANES);
            DoubleVector weight = DoubleVector.broadcast(SPECIES, a[ia]);
            s00 = weight.fma(b0, s00);
            s01 = weight.fma(b1, s01);
            weight = DoubleVector.broadcast(SPECIES, a[ia + rowStep]);
            s10 = weight.fma(b0, s10);
            s11 = weight.fma(b1, s11);
            weight = DoubleVector.broadcast(SPECIES, a[ia + 2 * rowStep]);
            s20 = weight.fma(b0, s20);
            s21 = weight.fma(b1, s21);
            weight = DoubleVector.broadcast(SPECIES, a[ia + 3 * rowStep]);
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
            int column,
            double[] c,
            int at,
            boolean accumulate) {
        double[] sums = accumulate ? c : ZEROS;
        int from = accumulate ? at : 0;
        int down = accumulate ? right.stride : 0;
        double[] b = right.data;
        int stride = right.stride;
        int terms = right.rows;
        DoubleVector s00 = load(sums, from), s01 = load(sums, from + LANES), s02 = load(sums, from + 2 * LANES);
        DoubleVector s10 = load(sums, from + down),
                s11 = load(sums, from + down + LANES),
                s12 = load(sums, from + down + 2 * LANES);
        DoubleVector s20 = load(sums, from + 2 * down),
                s21 = load(sums, from + 2 * down + LANES),
                s22 = load(sums, from + 2 * down + 2 * LANES);
        DoubleVector s30 = load(sums, from + 3 * down),
                s31 = load(sums, from + 3 * down + LANES),
                s32 = load(sums, from + 3 * down + 2 * LANES);
        for (int k = 0, ia = start, ib = column; k < terms; k++, ia += termStep, ib += stride) {
            DoubleVector b0 = load(b, ib), b1 = load(b, ib + LANES), b2 = load(b, ib + 2 * LANES);
            DoubleVector weight = DoubleVector.broadcast(SPECIES, a[ia]);
            s00 = weight.fma(b0, s00);
            s01 = weight.fma(b1, s01);
            s02 = weight.fma(b2, s02);
            weight = DoubleVector.broadcast(SPECIES, a[ia + rowStep]);
            s10 = weight.fma(b0, s10);
            s11 = weight.fma(b1, s11);
            s12 = weight.fma(b2, s12);
            weight = DoubleVector.broadcast(SPECIES, a[ia + 2 * rowStep]);
            s20 = weight.fma(b0, s20);
            s21 = weight.fma(b1, s21);
            s22 = weight.fma(b2, s22);
            weight = DoubleVector.broadcast(SPECIES, a[ia + 3 * rowStep]);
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
            int column,
            double[] c,
            int at,
            boolean accumulate) {
        double[] sums = accumulate ? c : ZEROS;
        int from = accumulate ? at : 0;
        int down = accumulate ? right.stride : 0;
        double[] b = right.data;
        int stride = right.stride;
        int terms = right.rows;
        DoubleVector s0 = load(sums, from), s1 = load(sums, from + down);
        DoubleVector s2 = load(sums, from + 2 * down), s3 = load(sums, from + 3 * down);
        for (int k = 0, ia = start, ib = column; k < terms; k++, ia += termStep, ib += stride) {
            DoubleVector row = load(b, ib);
            s0 = DoubleVector.broadcast(SPECIES, a[ia]).fma(row, s0);
            s1 = DoubleVector.broadcast(SPECIES, a[ia + rowStep]).fma(row, s1);
            s2 = DoubleVector.broadcast(SPECIES, a[ia + 2 * rowStep]).fma(row, s2);
            s3 = DoubleVector.broadcast(SPECIES, a[ia + 3 * rowStep]).fma(row, s3);
        }
        s0.intoArray(c, at);
        s1.intoArray(c, at + stride);
        s2.intoArray(c, at + 2 * stride);
        s3.intoArray(c, at + 3 * stride);
    }

    @Override
    public void eliminate(
            Matrix m, int row, int firstColumn, double[] w, int offset, int step, int from, int to, double scale) {
        double[] data = m.data;
        int stride = m.stride;
        DoubleVector factor = DoubleVector.broadcast(SPECIES, scale);
        int j = firstColumn / LANES * LANES;
        for (; j + LANES < m.columns; j += 2 * LANES) {
            int at = row * stride + j;
            DoubleVector s0 = load(data, at), s1 = load(data, at + LANES);
            for (int k = from, iw = offset + from * step, source = from * stride + j;
                    k < to;
                    k++, iw += step, source += stride) {
                DoubleVector weight = DoubleVector.broadcast(SPECIES, -w[iw]);
                s0 = weight.fma(load(data, source), s0);
                s1 = weight.fma(load(data, source + LANES), s1);
            }
            s0.mul(factor).intoArray(data, at);
            s1.mul(factor).intoArray(data, at + LANES);
        }
        if (j < m.columns) {
            DoubleVector sum = load(data, row * stride + j);
            for (int k = from; k < to; k++) {
                sum = DoubleVector.broadcast(SPECIES, -w[offset + k * step]).fma(load(data, k * stride + j), sum);
            }
            sum.mul(factor).intoArray(data, row * stride + j);
        }
    }

    @Override
    public void combine(
            double[] to, int at, double alpha, double[] x, int xAt, double beta, double[] y, int yAt, int length) {
        DoubleVector a = DoubleVector.broadcast(SPECIES, alpha);
        DoubleVector b = DoubleVector.broadcast(SPECIES, beta);
        int i = 0;
        for (; i + LANES <= length; i += LANES) {
            load(x, xAt + i).fma(a, load(y, yAt + i).mul(b)).intoArray(to, at + i);
        }
        for (; i < length; i++) {
            to[at + i] = alpha * x[xAt + i] + beta * y[yAt + i];
        }
    }

    @Override
    public void addWeightedRows(Matrix m, double[] v, double[] result) {
        double[] data = m.data;
        int j = 0;
        for (; j + LANES <= m.columns; j += LANES) {
            DoubleVector sum = load(result, j);
            for (int i = 0, at = j; i < m.rows; i++, at += m.stride) {
                sum = DoubleVector.broadcast(SPECIES, v[i]).fma(load(data, at), sum);
            }
            sum.intoArray(result, j);
        }
        for (; j < m.columns; j++) {
            double sum = result[j];
            for (int i = 0, at = j; i < m.rows; i++, at += m.stride) {
                sum += v[i] * data[at];
            }
            result[j] = sum;
        }
    }

    private static DoubleVector load(double[] data, int at) {
        return DoubleVector.fromArray(SPECIES, data, at);
    }
}
