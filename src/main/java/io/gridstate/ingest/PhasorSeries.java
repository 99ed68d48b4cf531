package io.gridstate.ingest;

import io.gridstate.ingest.payload.Locator;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One per-unit phasor for each row of a batch; NaN is missing. */
@SuppressWarnings("ArrayRecordComponent")
public record PhasorSeries(double[] real, double[] imaginary, Locator realLocator, Locator imaginaryLocator) {
    boolean has(int row) {
        return !Double.isNaN(real[row]) && !Double.isNaN(imaginary[row]);
    }

    public double magnitude(int row) {
        return Math.sqrt(real[row] * real[row] + imaginary[row] * imaginary[row]);
    }

    boolean isZero(int row) {
        return real[row] == 0 && imaginary[row] == 0;
    }

    /** Frames may differ in their form, so that each row takes the first form that it has whole. */
    static @Nullable PhasorSeries firstOf(@Nullable PhasorSeries best, @Nullable PhasorSeries next) {
        if (best == null || next == null) {
            return best == null ? next : best;
        }
        for (int row = 0; row < best.real.length; row++) {
            if (!best.has(row) && next.has(row)) {
                best.real[row] = next.real[row];
                best.imaginary[row] = next.imaginary[row];
            }
        }
        return best;
    }

    /** Σ gain · phasor<sub>k</sub> · e<sup>j·degrees<sub>k</sub></sup>. */
    static PhasorSeries sum(List<PhasorSeries> terms, double gain, double... degrees) {
        PhasorSeries first = terms.get(0);
        int size = first.real.length;
        double[] real = new double[size];
        double[] imaginary = new double[size];
        for (int k = 0; k < terms.size(); k++) {
            PhasorSeries term = terms.get(k);
            double cos = gain * Math.cos(Math.toRadians(degrees[k]));
            double sin = gain * Math.sin(Math.toRadians(degrees[k]));
            for (int row = 0; row < size; row++) {
                real[row] += cos * term.real[row] - sin * term.imaginary[row];
                imaginary[row] += sin * term.real[row] + cos * term.imaginary[row];
            }
        }
        // A fault in the sum is laid at the door of its largest term.
        Locator locator = row -> Collections.max(terms, Comparator.comparingDouble(term -> term.magnitude(row)))
                .realLocator
                .place(row);
        return new PhasorSeries(real, imaginary, locator, locator);
    }
}
