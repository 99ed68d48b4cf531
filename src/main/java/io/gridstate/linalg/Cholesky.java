package io.gridstate.linalg;

/**
 * The Cholesky factorization, four rows at a time. Each block on the diagonal is factored in registers, and the rest of
 * its rows follows by substitution.
 */
final class Cholesky {
    private Cholesky() {}

    /** See {@link Matrix#setCholesky}. It reads the upper triangle. */
    static boolean factor(Matrix a, Matrix u, Kernels kernels) {
        u.clear();
        for (int first = 0; first < u.rows; first += Matrix.ROW_BLOCK) {
            if (!factorRows(a, u, first, kernels)) {
                return false;
            }
        }
        return true;
    }

    private static boolean factorRows(Matrix matrix, Matrix root, int first, Kernels kernels) {
        double[] a = matrix.data, u = root.data;
        int stride = root.stride, left = root.rows - first;
        int r0 = first * stride + first, r1 = r0 + stride, r2 = r1 + stride, r3 = r2 + stride;
        double d00 = a[r0], d01 = a[r0 + 1], d02 = a[r0 + 2], d03 = a[r0 + 3];
        double d11 = a[r1 + 1], d12 = a[r1 + 2], d13 = a[r1 + 3];
        double d22 = a[r2 + 2], d23 = a[r2 + 3], d33 = a[r3 + 3];
        for (int k = 0, at = first; k < first; k++, at += stride) {
            double c0 = u[at], c1 = u[at + 1], c2 = u[at + 2], c3 = u[at + 3];
            d00 -= c0 * c0;
            d01 -= c0 * c1;
            d02 -= c0 * c2;
            d03 -= c0 * c3;
            d11 -= c1 * c1;
            d12 -= c1 * c2;
            d13 -= c1 * c3;
            d22 -= c2 * c2;
            d23 -= c2 * c3;
            d33 -= c3 * c3;
        }
        double u00 = root(d00), u01 = d01 / u00, u02 = d02 / u00, u03 = d03 / u00;
        // Rows past the last are padding: they get a root of one here, and of zero below.
        double u11 = left > 1 ? root(d11 - u01 * u01) : 1;
        double u12 = (d12 - u01 * u02) / u11, u13 = (d13 - u01 * u03) / u11;
        double u22 = left > 2 ? root(d22 - u02 * u02 - u12 * u12) : 1;
        double u23 = (d23 - u02 * u03 - u12 * u13) / u22;
        double u33 = left > 3 ? root(d33 - u03 * u03 - u13 * u13 - u23 * u23) : 1;
        if (Double.isNaN(u00 + u11 + u22 + u33)) {
            return false;
        }
        if (left > Matrix.ROW_BLOCK) {
            // The substitution needs this block, and may write over it.
            put(u, r0, u00, u01, u02, u03);
            put(u, r1, 0, u11, u12, u13);
            put(u, r2, 0, 0, u22, u23);
            put(u, r3, 0, 0, 0, u33);
            kernels.substitute(root, true, first, first + Matrix.ROW_BLOCK, matrix, root);
        }
        put(u, r0, u00, u01, u02, u03);
        put(u, r1, 0, left > 1 ? u11 : 0, u12, u13);
        put(u, r2, 0, 0, left > 2 ? u22 : 0, u23);
        put(u, r3, 0, 0, 0, left > 3 ? u33 : 0);
        return true;
    }

    /** NaN unless the pivot is positive and finite. */
    private static double root(double pivot) {
        return pivot > 0 && pivot < Double.POSITIVE_INFINITY ? Math.sqrt(pivot) : Double.NaN;
    }

    private static void put(double[] u, int at, double c0, double c1, double c2, double c3) {
        u[at] = c0;
        u[at + 1] = c1;
        u[at + 2] = c2;
        u[at + 3] = c3;
    }
}
