package io.gridstate.monitor.oscillation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the modes of a stretch: in a ringdown from the signals, and in ambient data from their autocorrelation. */
final class ModeFinder {
    /** In Hz. What is slower is dispatch and governor action, not an oscillation. */
    static final double LOWEST = 0.1;

    /** Of the high-pass filter that takes the slow wander out, in Hz. It adds a plain decay, and moves no mode. */
    private static final double CORNER = 0.25;

    /** Gives a difference of two angles about the noise of the other channels. */
    private static final double ANGLE_WEIGHT = 0.6;

    /** Modes that overlap merge into one, so a mode is known no better than to this share of its own half-width. */
    private static final double BLUR = 0.15;

    /** A mode that is damped more than this is gone within two cycles, and cannot be told from a plain decay. */
    private static final double MOST_DAMPED = 0.3;

    private static final double SMALLEST_SHARE = 0.05;

    /** How many times its energy must exceed that of the noise around it. Noise alone gives about 25 at the most. */
    private static final double SIGNIFICANT = 50;

    /** An amplitude below this, in per unit, is rounding. */
    private static final double VISIBLE = 1e-6;

    /**
     * @param share of all that the modes and the noise make up
     * @param amplitudes by channel
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Found(double hz, double hzStd, double damping, double dampingStd, double share, double[] amplitudes) {}

    private final Series series;
    private final Spectrum spectrum;
    private final double lowest;

    /** The fits run on means of this many frames, which leaves eight values in a cycle of the fastest swing. */
    private final int averaged;

    private final Series coarse;

    ModeFinder(Series series) {
        this.series = series;
        spectrum = new Spectrum(series.steadyChannels(), series.step());
        lowest = lowest(series);
        double fastest = Math.max(1.25, spectrum.highestOfNote(lowest));
        averaged = (int) Math.max(1, Math.min(series.size() / 30.0, 1.001 / (8 * fastest * series.step())));
        coarse = series.averaged(averaged);
    }

    /** The slowest mode of which a stretch holds three cycles. */
    static double lowest(Series series) {
        return Math.max(LOWEST, 3 / series.seconds());
    }

    List<Found> ringdown() {
        Series data = coarse.slice(0, Math.min(coarse.size(), 1500));
        int channels = data.channels().length;
        double[][] swings = new double[channels][];
        Arrays.setAll(swings, c -> highPassed(isAngle(c) ? rate(data.channels()[c]) : tail(data.channels()[c])));
        ExponentialFit fit = ExponentialFit.of(swings, true, 11, 1e-4);
        Spectrum left = new Spectrum(fit.residuals(), data.step());
        double[] energies = new double[fit.poles().size()];
        for (int j = 0; j < energies.length; j++) {
            for (int c = 0; isMode(fit.poles().get(j)) && c < channels; c++) {
                energies[j] += fit.energy(j, c);
            }
        }
        double total = Arrays.stream(energies).sum() + fit.misfit();
        List<Found> found = new ArrayList<>();
        for (int j = 0; j < energies.length; j++) {
            Pole pole = fit.poles().get(j);
            double hz = pole.hz(data.step());
            // What the fit leaves is seldom white, and only its level near the mode disturbs the mode.
            double noise = Math.max(left.meanAround(hz), fit.misfit() / data.size()) / channels;
            // Random loads leave slow swings of their own, and those fit best as modes that do not decay.
            double needed = pole.growth() * data.size() < -1.5 ? SIGNIFICANT : 5 * SIGNIFICANT;
            if (energies[j] > SMALLEST_SHARE * total && energies[j] > needed * noise) {
                Pole deviation = fit.deviation(j);
                int mode = j;
                found.add(new Found(
                        hz,
                        Math.hypot(Math.sqrt(noise) * deviation.hz(data.step()), BLUR * pole.dampingRatio() * hz),
                        pole.dampingRatio(),
                        Math.hypot(Math.sqrt(noise) * deviation.growth() / pole.turn(), BLUR * pole.dampingRatio()),
                        energies[j] / total,
                        IntStream.range(0, channels)
                                .mapToDouble(c -> fit.amplitude(mode, c) / gain(hz, c) * Math.exp(-pole.growth()))
                                .toArray()));
            }
        }
        return ranked(found);
    }

    /** Driven by random loads, a linear system's autocorrelation rings down with the system's own poles. */
    List<Found> ambient() {
        double[][] swings =
                Arrays.stream(coarse.steadyChannels()).map(this::highPassed).toArray(double[][]::new);
        int n = coarse.size();
        int lags = (int) Math.min(Math.min(n / 3, 600), Math.max(30, 5 / (spectrum.peak(lowest) * coarse.step())));
        // Lag 0 is left out, for it alone holds the measurement noise.
        double[] correlation = IntStream.rangeClosed(1, lags)
                .mapToDouble(lag -> autocorrelation(swings, lag))
                .toArray();
        ExponentialFit fit = ExponentialFit.of(new double[][] {correlation}, false, 7, 0.02);
        double total = autocorrelation(swings, 0);
        List<Found> found = new ArrayList<>();
        for (int j = 0; j < fit.poles().size(); j++) {
            Pole pole = fit.poles().get(j);
            double hz = pole.hz(coarse.step());
            double variance = fit.amplitude(j, 0) * Math.exp(-pole.growth());
            double gain = gain(hz, 0);
            double beside = 2 * spectrum.background(hz) / series.size() * gain * gain;
            // The record holds about n·|growth| independent stretches of the mode; a steady line is limited by the
            // noise.
            double deviation = Math.hypot(
                    Math.sqrt(2 * Math.abs(pole.growth()) / n + 2 * beside / variance / lags / lags),
                    BLUR * pole.growth());
            boolean standsOut = variance > SIGNIFICANT / 2 * beside
                    && (pole.dampingRatio() < 0.01 || spectrum.meanAround(hz) > 1.5 * spectrum.background(2 * hz));
            if (isMode(pole) && standsOut && variance > SMALLEST_SHARE * total) {
                found.add(new Found(
                        hz,
                        new Pole(0, deviation).hz(coarse.step()),
                        pole.dampingRatio(),
                        deviation / pole.turn(),
                        Math.min(1, variance / total),
                        amplitudes(hz, Math.sqrt(2 * variance) / gain)));
            }
        }
        return ranked(found);
    }

    /** Shares out the amplitude of the steady channels together, by how much each channel has at this frequency. */
    private double[] amplitudes(double hz, double together) {
        Segments segments = Segments.of(series, hz);
        double[] each = Arrays.stream(series.channels())
                .mapToDouble(segments::amplitude)
                .toArray();
        double[] steady = Arrays.copyOf(each, series.steadyChannels().length);
        double norm = Math.sqrt(ExponentialFit.dot(steady, steady)) + Double.MIN_NORMAL;
        return Arrays.stream(each).map(a -> a * together / norm).toArray();
    }

    private boolean isMode(Pole pole) {
        return pole.hz(coarse.step()) >= lowest
                && pole.turn() < 0.98 * Math.PI
                && Math.abs(pole.dampingRatio()) < MOST_DAMPED;
    }

    /** What averaging, the high-pass filter and for the angle its differencing have done to an amplitude. */
    private double gain(double hz, int channel) {
        double half = Math.PI * hz * series.step();
        double gain = Math.sin(averaged * half) / (averaged * Math.sin(half)) * hz / Math.hypot(hz, CORNER);
        return isAngle(channel) ? gain * 2 * Math.sin(averaged * half) * ANGLE_WEIGHT : gain;
    }

    private boolean isAngle(int channel) {
        return series.phasor() && channel == Series.ANGLE;
    }

    /** The angle wanders without bound, and its steps do not. */
    private static double[] rate(double[] angle) {
        return IntStream.range(1, angle.length)
                .mapToDouble(k -> ANGLE_WEIGHT * (angle[k] - angle[k - 1]))
                .toArray();
    }

    private static double[] tail(double[] values) {
        return Arrays.copyOfRange(values, 1, values.length);
    }

    private double[] highPassed(double[] channel) {
        double[] values = Series.detrended(channel);
        double share = 1 - Math.exp(-2 * Math.PI * CORNER * coarse.step());
        double slow = 0;
        for (int k = 0; k < values.length; k++) {
            double change = share * (values[k] - slow);
            values[k] -= slow + change / 2;
            slow += change;
        }
        return values;
    }

    private static double autocorrelation(double[][] channels, int lag) {
        double sum = 0;
        for (double[] channel : channels) {
            for (int k = lag; k < channel.length; k++) {
                sum += channel[k] * channel[k - lag];
            }
        }
        return sum / (channels[0].length - lag);
    }

    private static List<Found> ranked(List<Found> found) {
        return found.stream()
                .filter(mode -> Double.isFinite(mode.hzStd() + mode.dampingStd()))
                .filter(mode -> Arrays.stream(mode.amplitudes()).anyMatch(a -> a > VISIBLE))
                .sorted(Comparator.comparingDouble(Found::share).reversed())
                .toList();
    }
}
