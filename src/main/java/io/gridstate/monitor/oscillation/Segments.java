package io.gridstate.monitor.oscillation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.stat.StatUtils;

/** A stretch cut into half-overlapping segments, each seen at one frequency. Their scatter gives a mean its error. */
final class Segments {
    private static final double CYCLES = 8;
    private static final double FEWEST_CYCLES = 3;

    private final Series series;
    private final double hz;
    private final int length;
    private final int[] starts;

    private Segments(Series series, double hz, int length) {
        this.series = series;
        this.hz = hz;
        this.length = length;
        int spare = series.size() - length;
        int count = 2 * spare / length + 1;
        starts = IntStream.range(0, count)
                .map(k -> count == 1 ? 0 : (int) ((long) k * spare / (count - 1)))
                .toArray();
    }

    /** Of eight cycles each, which takes in the whole width of a natural mode. */
    static Segments of(Series series, double hz) {
        double cycle = 1 / (hz * series.step());
        double length = Math.max(FEWEST_CYCLES * cycle, Math.min(CYCLES * cycle, series.size() / 4.0));
        return new Segments(series, hz, (int) Math.min(series.size(), length));
    }

    private double omega() {
        return 2 * Math.PI * hz;
    }

    /** A channel's complex amplitude in each segment. */
    private Complex[] phasors(double[] channel) {
        return Arrays.stream(starts)
                .mapToObj(start -> Spectrum.amplitude(channel, start, length, omega() * series.step()))
                .toArray(Complex[]::new);
    }

    double amplitude(double[] channel) {
        return Math.sqrt(2 * StatUtils.mean(product(channel, channel)));
    }

    /** For each segment, the mean of a·b at this frequency. */
    private double[] product(double[] a, double[] b) {
        return Arrays.stream(cross(a, b)).mapToDouble(z -> z.getReal() / 2).toArray();
    }

    /** For each segment, the mean of a·db/dt at this frequency. */
    double[] work(double[] a, double[] b) {
        return Arrays.stream(cross(a, b))
                .mapToDouble(z -> omega() * z.getImaginary() / 2)
                .toArray();
    }

    /** Of the mean of values by segment. Hann windows that overlap by half are all but independent. */
    static double standardError(double[] values) {
        return values.length < 3 ? Double.NaN : 1.03 * Math.sqrt(StatUtils.variance(values) / values.length);
    }

    private Complex[] cross(double[] a, double[] b) {
        Complex[] cross = phasors(a);
        Complex[] other = phasors(b);
        Arrays.setAll(cross, k -> cross[k].multiply(other[k].conjugate()));
        return cross;
    }
}
