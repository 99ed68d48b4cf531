package io.gridstate.linalg;

import java.util.Arrays;

/**
 * How dx/dt = x·A + u·G answers, at the end of an interval, to an input that rises by one during a part of it and then
 * stays. The parts fall out of the exponential's own doublings, at the price of a few thin products.
 */
public final class RampResponse {
    private final int m;
    private final Exponential exponential;
    private final Matrix rise;
    private final Matrix held;
    private final Matrix thin;
    private final Matrix parts;

    /** For each doubling of the parts, those that are known, a step older. */
    private final Matrix[] older;

    /** For n states, m inputs and at most {@code mostParts} parts. */
    public RampResponse(int n, int m, int mostParts) {
        this.m = m;
        exponential = new Exponential(n);
        rise = new Matrix(m, n);
        held = new Matrix(m, n);
        thin = new Matrix(m, n);
        parts = new Matrix(m * mostParts, n);
        older = new Matrix[Integer.numberOfTrailingZeros(mostParts)];
        Arrays.setAll(older, level -> new Matrix(m << level, n));
    }

    /**
     * Cuts the interval into {@code count} equal parts, a power of two. Returns false, with undefined results, if hA is
     * not finite or too large to mean anything.
     */
    public boolean compute(Matrix a, Matrix g, double h, int count) {
        int levels = Integer.numberOfTrailingZeros(count);
        int doublings = exponential.begin(a, h, levels);
        if (doublings < 0) {
            return false;
        }
        rise.setProduct(g, exponential.phi2());
        rise.setScaled(Math.scalb(h, -doublings), rise);
        for (int i = levels; i < doublings; i++) {
            // Half the rise comes in the later half; the other half came earlier, and has been held since.
            thin.setProduct(g, exponential.integral());
            thin.addProduct(rise, exponential.growth());
            rise.add(0.5, thin);
            exponential.doubleInterval();
        }
        parts.clear();
        parts.setRows(0, rise, 0, m);
        for (int level = 0; level < levels; level++) {
            int rows = m << level;
            held.setProduct(g, exponential.integral());
            older[level].setRows(0, parts, 0, rows);
            for (int row = 0; row < rows; row += m) {
                older[level].addRows(row, 1, held, 0, m);
            }
            older[level].addProduct(parts, exponential.growth());
            parts.setRows(rows, older[level], 0, rows);
            exponential.doubleInterval();
        }
        return true;
    }

    /** Row k·m + i is the response to input i rising in the k-th part, counted back from the interval's end. */
    public Matrix parts() {
        return parts;
    }

    /** The integral of e^(tA) over the whole interval. */
    public Matrix integral() {
        return exponential.integral();
    }
}
