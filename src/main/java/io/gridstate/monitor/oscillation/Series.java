package io.gridstate.monitor.oscillation;

import io.gridstate.estimator.Transformer;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.oscillation.forcing.SpectralLine;
import io.gridstate.monitor.sample.Angles;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;
import org.hipparchus.stat.descriptive.rank.Median;

/**
 * A stretch of terminal measurements at even steps.
 *
 * @param first the seconds from the first frame of the record to the first value here
 * @param channels by channel, then by frame: P, Q, |V| and V's unwrapped angle, or else the outputs
 */
@SuppressWarnings("ArrayRecordComponent")
record Series(double first, double step, boolean phasor, double[][] channels) {
    static final int P = SpectralLine.P;
    static final int Q = SpectralLine.Q;
    static final int VOLTAGE = SpectralLine.VOLTAGE;
    static final int ANGLE = SpectralLine.ANGLE;

    /** A hole of up to this many steps is filled with a straight line. */
    private static final double LONGEST_HOLE = 5.5;

    /** The longest stretch without a long hole, with lone spikes smoothed over. It is empty if nothing is usable. */
    static Series of(MonitorSettings settings, List<Timestamp> times, List<double[]> measured) {
        int[] usable = IntStream.range(0, times.size())
                .filter(k -> isUsable(settings, measured.get(k)))
                .toArray();
        int count = settings.phasor ? 4 : settings.outputs;
        if (usable.length < 2) {
            return new Series(0, 1, settings.phasor, new double[count][0]);
        }
        double[] t = Arrays.stream(usable)
                .mapToDouble(k -> times.get(k).secondsSince(times.get(0)))
                .toArray();
        double usual = new Median().evaluate(differences(t));
        int from = 0;
        int to = 0;
        for (int k = 0, start = 0; k < t.length; k++) {
            start = k > 0 && t[k] - t[k - 1] > LONGEST_HOLE * usual ? k : start;
            if (k - start >= to - from) {
                from = start;
                to = k;
            }
        }
        // Rounded time stamps make the median step a little wrong, so the steps are counted and the span divided.
        long steps = 0;
        for (int k = from; k < to; k++) {
            steps += Math.max(1, Math.round((t[k + 1] - t[k]) / usual));
        }
        double step = (t[to] - t[from]) / steps;
        double[][] signals = new double[settings.inputs + settings.outputs][];
        for (int i = 0; i < signals.length; i++) {
            int signal = i;
            double[] values = Arrays.stream(usable, from, to + 1)
                    .mapToDouble(k -> measured.get(k)[signal])
                    .toArray();
            signals[i] = resampled(Arrays.copyOfRange(t, from, to + 1), withoutSpikes(values), step, (int) steps + 1);
        }
        return new Series(
                t[from],
                step,
                settings.phasor,
                settings.phasor ? powers(signals) : Arrays.copyOfRange(signals, settings.inputs, signals.length));
    }

    int size() {
        return channels[0].length;
    }

    double seconds() {
        return size() * step;
    }

    /** All channels but the angle, which wanders with the grid's frequency. */
    double[][] steadyChannels() {
        return phasor ? Arrays.copyOf(channels, ANGLE) : channels;
    }

    Series slice(int from, int to) {
        double[][] part = Arrays.stream(channels)
                .map(channel -> Arrays.copyOfRange(channel, from, to))
                .toArray(double[][]::new);
        return new Series(first + from * step, step, phasor, part);
    }

    /** A phasor terminal's stretch on the device's side of this transformer. */
    Series behind(Transformer transformer) {
        double[][] signals = new double[4][size()];
        for (int k = 0; k < size(); k++) {
            Complex v = ComplexUtils.polar2Complex(channels[VOLTAGE][k], channels[ANGLE][k]);
            Complex i = new Complex(channels[P][k], channels[Q][k]).divide(v).conjugate();
            double[] voltage = {v.getReal(), v.getImaginary()};
            double[] current = {i.getReal(), i.getImaginary()};
            transformer.toTerminal(voltage, current);
            for (int part = 0; part < 2; part++) {
                signals[part][k] = voltage[part];
                signals[2 + part][k] = current[part];
            }
        }
        return new Series(first, step, true, powers(signals));
    }

    /** The means of so many frames each. A mode keeps its frequency and damping, and loses a little amplitude. */
    Series averaged(int frames) {
        double[][] means = new double[channels.length][size() / frames];
        for (int c = 0; c < means.length; c++) {
            for (int k = 0; k < means[c].length * frames; k++) {
                means[c][k / frames] += channels[c][k] / frames;
            }
        }
        return new Series(first + (frames - 1) * step / 2, frames * step, phasor, means);
    }

    static double[] differences(double[] values) {
        return IntStream.range(1, values.length)
                .mapToDouble(k -> Math.abs(values[k] - values[k - 1]))
                .toArray();
    }

    /** Less their least-squares straight line. */
    static double[] detrended(double[] values) {
        int n = values.length;
        double middle = (n - 1) / 2.0;
        double sum = 0;
        double moment = 0;
        for (int k = 0; k < n; k++) {
            sum += values[k];
            moment += (k - middle) * values[k];
        }
        double slope = n < 2 ? 0 : 12 * moment / (n * ((double) n * n - 1));
        double[] rest = new double[n];
        for (int k = 0; k < n; k++) {
            rest[k] = values[k] - sum / n - slope * (k - middle);
        }
        return rest;
    }

    private static boolean isUsable(MonitorSettings settings, double[] frame) {
        return frame.length == settings.inputs + settings.outputs
                && Arrays.stream(frame).allMatch(value -> Math.abs(value) <= Sample.ABSURD)
                && !(settings.phasor && frame[0] == 0 && frame[1] == 0);
    }

    private static double[] withoutSpikes(double[] values) {
        double large = 8 * new Median().evaluate(differences(values));
        double[] clean = values.clone();
        for (int k = 1; k + 1 < values.length; k++) {
            double between = (values[k - 1] + values[k + 1]) / 2;
            double off = Math.abs(values[k] - between);
            if (off > large && off > 2 * Math.abs(values[k + 1] - values[k - 1])) {
                clean[k] = between;
            }
        }
        return clean;
    }

    private static double[] resampled(double[] t, double[] values, double step, int size) {
        double[] even = new double[size];
        for (int k = 0, at = 0; k < size; k++) {
            double time = t[0] + k * step;
            while (at + 2 < t.length && t[at + 1] < time) {
                at++;
            }
            even[k] = values[at] + (values[at + 1] - values[at]) * (time - t[at]) / (t[at + 1] - t[at]);
        }
        return even;
    }

    private static double[][] powers(double[][] signals) {
        double[][] channels = new double[4][signals[0].length];
        double angle = 0;
        for (int k = 0; k < signals[0].length; k++) {
            double vR = signals[0][k], vI = signals[1][k], iR = signals[2][k], iI = signals[3][k];
            angle += Angles.wrapped(Math.atan2(vI, vR) - angle);
            channels[P][k] = vR * iR + vI * iI;
            channels[Q][k] = vI * iR - vR * iI;
            channels[VOLTAGE][k] = Math.hypot(vR, vI);
            channels[ANGLE][k] = angle;
        }
        return channels;
    }
}
