package io.gridstate.ingest;

import org.hipparchus.complex.Complex;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The phasor estimator for one frame. Over two nominal cycles round the frame's instant, with Hann weights, it fits
 * x(τ) = Re{(X + X′τ)·e<sup>jωτ</sup>} + c by least squares. X′ takes up an off-nominal frequency and c an offset, and
 * the weights reject harmonics. The samples need not be evenly spaced.
 */
final class PhasorWindow {
    /** On each side of the frame's instant. */
    static final double CYCLES = 1;

    private static final int TERMS = 5;

    /** Re X, Im X, Re X′, Im X′ and c, each as a weighted sum of the samples. */
    private final double[][] gains;

    /** @param cycles each sample's time from the frame's instant, in nominal cycles */
    PhasorWindow(double[] cycles) {
        double[][] weighted = new double[TERMS][cycles.length];
        double[][] normal = new double[TERMS][TERMS];
        for (int k = 0; k < cycles.length; k++) {
            double tau = cycles[k];
            double cos = Math.cos(2 * Math.PI * tau);
            double sin = Math.sin(2 * Math.PI * tau);
            double[] terms = {cos, -sin, tau * cos, -tau * sin, 1};
            // A sample weighs as much as the time it stands for, so that a change of rate does not tilt the window.
            double before = k == 0 ? -CYCLES : cycles[k - 1];
            double after = k == cycles.length - 1 ? CYCLES : cycles[k + 1];
            double weight = (after - before) * (1 + Math.cos(Math.PI * tau / CYCLES));
            for (int i = 0; i < TERMS; i++) {
                weighted[i][k] = weight * terms[i];
                for (int j = 0; j < TERMS; j++) {
                    normal[i][j] += weighted[i][k] * terms[j];
                }
            }
        }
        RealMatrix inverse = MatrixUtils.inverse(new Array2DRowRealMatrix(normal, false));
        gains = inverse.multiply(new Array2DRowRealMatrix(weighted, false)).getData();
    }

    /** X, as a peak value; NaN if a sample is missing. */
    Complex phasor(double[] samples, int first) {
        return new Complex(term(0, samples, first), term(1, samples, first));
    }

    /** The frequency's departure from the nominal, as a share of it. */
    double slip(double[] samples, int first) {
        Complex slope = new Complex(term(2, samples, first), term(3, samples, first));
        return slope.divide(phasor(samples, first)).getImaginary() / (2 * Math.PI);
    }

    private double term(int term, double[] samples, int first) {
        double sum = 0;
        for (int k = 0; k < gains[term].length; k++) {
            sum += gains[term][k] * samples[first + k];
        }
        return sum;
    }
}
