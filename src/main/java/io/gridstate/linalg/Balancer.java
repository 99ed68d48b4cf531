package io.gridstate.linalg;

import java.util.Arrays;

/**
 * Finds the norm that a matrix has after balancing (Osborne's iteration, with powers of two).
 *
 * <p>An inverter's F has entries of 1e6 beside eigenvalues of 6e3, and its plain norm would ask for eight needless
 * squarings, each of which costs time and digits. The scaling itself need not be applied: multiplying by powers of two
 * commutes with rounding, so a polynomial in the balanced matrix, scaled back, has the same bits as one in the original.
 */
final class Balancer {
    private static final int MAX_SWEEPS = 16;

    private final int n;
    private final double[] scale;
    private final double[] inverse;

    Balancer(int n) {
        this.n = n;
        this.scale = new double[n];
        this.inverse = new double[n];
    }

    /** The largest absolute row sum of D⁻¹·A·D, for a diagonal D that evens out A's rows and columns. */
    double balancedNorm(Matrix a) {
        Arrays.fill(scale, 1);
        Arrays.fill(inverse, 1);
        boolean moved = true;
        for (int sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
            moved = false;
            for (int i = 0; i < n; i++) {
                moved |= even(a, i);
            }
        }
        double norm = 0;
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (int j = 0; j < n; j++) {
                sum += Math.abs(a.get(i, j)) * scale[j];
            }
            norm = Math.max(norm, sum * inverse[i]);
        }
        return norm;
    }

    /** Evens out row and column i. Counting the diagonal in both keeps a triangular matrix from being over-scaled. */
    private boolean even(Matrix a, int i) {
        double[] data = a.data;
        double row = 0;
        double column = 0;
        for (int j = 0, across = i * a.stride, down = i; j < n; j++, down += a.stride) {
            row += Math.abs(data[across + j]) * scale[j];
            column += Math.abs(data[down]) * inverse[j];
        }
        if (!(row > 0 && column > 0)) {
            return false;
        }
        int exponent = (Math.getExponent(row * inverse[i]) - Math.getExponent(column * scale[i])) / 2;
        if (exponent == 0) {
            return false;
        }
        scale[i] = Math.scalb(scale[i], exponent);
        inverse[i] = 1 / scale[i];
        return Math.abs(exponent) > 1;
    }
}
