package io.gridstate.monitor.oscillation;

import io.gridstate.monitor.oscillation.forcing.SpectralLine;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.stat.StatUtils;

/**
 * Measures a {@link SpectralLine}. A linear device relates its signals' complex amplitudes in the same way whether or
 * not the swing lasts the whole stretch, so one window takes all of it.
 */
final class LineFinder {
    private static final int NEIGHBOURS = 16;

    /** The neighbours are this many bins apart, which makes them all but independent under a Hann window. */
    private static final double SPACING = 1.5;

    /** A forcing's frequency may wander, or be given wrongly, by this share. */
    private static final double WANDER = 0.015;

    /** To each side, in the search for the peak. */
    private static final int MOST_STEPS = 50;

    private LineFinder() {}

    /** At the peak of the power's spectrum about this frequency. */
    static SpectralLine near(Series series, double about) {
        double bin = 1 / series.seconds();
        double reach = Math.max(bin / 2, WANDER * about);
        int steps = (int) Math.min(MOST_STEPS, Math.ceil(2 * reach / bin));
        double hz = about;
        double peak = 0;
        for (int k = -steps; k <= steps; k++) {
            double tried = about + k * reach / steps;
            double swing = SpectralLine.powerSwing(amplitudes(series, tried));
            hz = swing > peak ? tried : hz;
            peak = Math.max(peak, swing);
        }
        return new SpectralLine(
                hz,
                Arrays.stream(series.channels()).mapToDouble(StatUtils::mean).toArray(),
                amplitudes(series, hz),
                beside(series, hz));
    }

    /** The nearest on both sides, beyond the window's main lobe and clear of the slow wander. */
    private static List<Complex[]> beside(Series series, double hz) {
        double bin = 1 / series.seconds();
        double spacing = Math.max(SPACING * bin, WANDER * hz);
        return IntStream.rangeClosed(2, NEIGHBOURS + 1)
                .flatMap(k -> IntStream.of(-k, k))
                .mapToDouble(k -> hz + k * spacing)
                .filter(other -> other > Math.max(hz / 2, 2 * bin) && other * series.step() < 0.5)
                .limit(NEIGHBOURS)
                .mapToObj(other -> amplitudes(series, other))
                .toList();
    }

    private static Complex[] amplitudes(Series series, double hz) {
        return Arrays.stream(series.channels())
                .map(channel -> Spectrum.amplitude(channel, 0, channel.length, 2 * Math.PI * hz * series.step()))
                .toArray(Complex[]::new);
    }
}
