package io.gridstate.linalg;

/** Gaussian elimination with partial pivoting, in place, for the Newton iterations of an implicit step. */
public final class LinearSolver {
    private LinearSolver() {}

    /** b = A⁻¹·b, destroying A. Returns false if A is singular or not finite. */
    public static boolean solve(Matrix a, double[] b) {
        int n = a.rows;
        for (int k = 0; k < n; k++) {
            swapRows(a, b, k, largestBelow(a, k));
            double pivot = a.get(k, k);
            if (pivot == 0 || !Double.isFinite(pivot)) {
                return false;
            }
            for (int i = k + 1; i < n; i++) {
                double factor = a.get(i, k) / pivot;
                if (factor != 0) {
                    for (int j = k + 1; j < n; j++) {
                        a.add(i, j, -factor * a.get(k, j));
                    }
                    b[i] -= factor * b[k];
                }
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            double sum = b[i];
            for (int j = i + 1; j < n; j++) {
                sum -= a.get(i, j) * b[j];
            }
            b[i] = sum / a.get(i, i);
        }
        return true;
    }

    private static int largestBelow(Matrix a, int k) {
        int best = k;
        for (int i = k + 1; i < a.rows; i++) {
            if (Math.abs(a.get(i, k)) > Math.abs(a.get(best, k))) {
                best = i;
            }
        }
        return best;
    }

    private static void swapRows(Matrix a, double[] b, int k, int other) {
        if (other == k) {
            return;
        }
        for (int j = k; j < a.columns; j++) {
            double kept = a.get(k, j);
            a.set(k, j, a.get(other, j));
            a.set(other, j, kept);
        }
        double kept = b[k];
        b[k] = b[other];
        b[other] = kept;
    }
}
