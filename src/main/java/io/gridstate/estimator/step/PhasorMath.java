package io.gridstate.estimator.step;

import io.gridstate.linalg.Matrix;

/** Turns phasors that lie as real and imaginary parts side by side. */
public final class PhasorMath {
    /** Below this voltage a frame says too little about the angle to start from. */
    private static final double DEAD_BUS = 0.1;

    private PhasorMath() {}

    public static boolean isDeadBus(double[] voltage) {
        return magnitude(voltage) < DEAD_BUS;
    }

    public static double magnitude(double[] phasor) {
        return Math.sqrt(phasor[0] * phasor[0] + phasor[1] * phasor[1]);
    }

    public static void turn(double[] values, int at, double angle) {
        turn(values, at, Math.cos(angle), Math.sin(angle));
    }

    public static void turnAll(double[] values, double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        for (int at = 0; at < values.length; at += 2) {
            turn(values, at, cos, sin);
        }
    }

    /** Turns every phasor of a measurement, and the block-diagonal covariance of their noise. */
    public static void turn(double[] values, Matrix noise, double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        for (int at = 0; at < values.length; at += 2) {
            turn(values, at, cos, sin);
            double mean = (noise.get(at, at) + noise.get(at + 1, at + 1)) / 2;
            // What is not round in a covariance turns twice as fast as the phasor.
            double re = noise.get(at, at) - mean;
            double im = noise.get(at, at + 1);
            double cos2 = cos * cos - sin * sin;
            double sin2 = 2 * sin * cos;
            noise.set(at, at, mean + cos2 * re - sin2 * im);
            noise.set(at + 1, at + 1, mean - cos2 * re + sin2 * im);
            noise.set(at, at + 1, sin2 * re + cos2 * im);
            noise.set(at + 1, at, sin2 * re + cos2 * im);
        }
    }

    private static void turn(double[] values, int at, double cos, double sin) {
        double re = values[at];
        values[at] = cos * re - sin * values[at + 1];
        values[at + 1] = sin * re + cos * values[at + 1];
    }
}
