package io.gridstate.monitor.oscillation;

import java.util.Arrays;
import org.hipparchus.complex.Complex;
import org.hipparchus.stat.descriptive.rank.Median;

/** The periodogram of several channels together, scaled so that white noise stands at the sum of their variances. */
public final class Spectrum {
    private final double[] power;
    private final double binHz;

    Spectrum(double[][] channels, double step) {
        int n = channels[0].length;
        int padded = 2 * Integer.highestOneBit(n);
        power = new double[padded / 2 + 1];
        binHz = 1 / (padded * step);
        for (double[] channel : channels) {
            double[] values = Series.detrended(channel);
            double[] re = new double[padded];
            double[] im = new double[padded];
            for (int k = 0; k < n; k++) {
                re[Integer.reverse(k) >>> (Integer.numberOfLeadingZeros(padded) + 1)] = values[k];
            }
            transform(re, im);
            for (int k = 0; k < power.length; k++) {
                power[k] += (re[k] * re[k] + im[k] * im[k]) / n;
            }
        }
    }

    /** The radix-2 FFT of values that stand in bit-reversed order. Hipparchus's core has none. */
    private static void transform(double[] re, double[] im) {
        for (int half = 1; half < re.length; half *= 2) {
            for (int j = 0; j < half; j++) {
                double cos = Math.cos(Math.PI * j / half);
                double sin = -Math.sin(Math.PI * j / half);
                for (int even = j; even < re.length; even += 2 * half) {
                    int odd = even + half;
                    double turnedRe = cos * re[odd] - sin * im[odd];
                    double turnedIm = cos * im[odd] + sin * re[odd];
                    re[odd] = re[even] - turnedRe;
                    im[odd] = im[even] - turnedIm;
                    re[even] += turnedRe;
                    im[even] += turnedIm;
                }
            }
        }
    }

    /** The frequency from {@code lowest} up at which an octave holds the most. Slow wander would win a plain search. */
    double peak(double lowest) {
        int peak = bin(lowest);
        double floor = new Median().evaluate(power);
        for (int k = peak; k < power.length; k++) {
            peak = k * (power[k] - 8 * floor) > peak * (power[peak] - 8 * floor) ? k : peak;
        }
        return Math.max(peak, 1) * binHz;
    }

    /** The highest frequency that stands out both of the noise and beside the peak. */
    double highestOfNote(double lowest) {
        double threshold = Math.max(25 * new Median().evaluate(power), 0.01 * power[bin(peak(lowest))]);
        int k = power.length - 1;
        while (k > bin(lowest) && power[k] <= threshold) {
            k--;
        }
        return k * binHz;
    }

    /** The level about a frequency, unmoved by a narrow line there. */
    double background(double hz) {
        return new Median().evaluate(around(hz, 0.4)) / Math.log(2);
    }

    double at(double hz) {
        return power[bin(hz)];
    }

    double meanAround(double hz) {
        return Arrays.stream(around(hz, 0.2)).average().orElseThrow();
    }

    /** The complex amplitude of a sinusoid in a channel, through a Hann window. */
    public static Complex amplitude(double[] channel, int from, int length, double radiansPerFrame) {
        double[] values = Series.detrended(Arrays.copyOfRange(channel, from, from + length));
        double re = 0;
        double im = 0;
        Oscillator window = new Oscillator(Math.PI / length, 2 * Math.PI / length);
        Oscillator wave = new Oscillator(0, radiansPerFrame);
        for (int k = 0; k < length; k++) {
            double windowed = values[k] * (1 - window.cos);
            re += windowed * wave.cos;
            im -= windowed * wave.sin;
            window.turn();
            wave.turn();
        }
        return new Complex(2 * re / length, 2 * im / length);
    }

    /** The cosine and sine of an angle that grows in even steps, without the cost of computing them anew. */
    private static final class Oscillator {
        private final double stepCos;
        private final double stepSin;
        private double cos;
        private double sin;

        Oscillator(double start, double step) {
            stepCos = Math.cos(step);
            stepSin = Math.sin(step);
            cos = Math.cos(start);
            sin = Math.sin(start);
        }

        void turn() {
            double next = cos * stepCos - sin * stepSin;
            sin = sin * stepCos + cos * stepSin;
            cos = next;
        }
    }

    private double[] around(double hz, double share) {
        int reach = Math.max(4, (int) (share * hz / binHz));
        return Arrays.copyOfRange(power, Math.max(1, bin(hz) - reach), Math.min(power.length, bin(hz) + reach + 1));
    }

    private int bin(double hz) {
        return (int) Math.min(power.length - 1, Math.round(hz / binHz));
    }
}
