package io.gridstate.monitor.oscillation.forcing;

import java.util.List;
import org.hipparchus.complex.Complex;

/**
 * A terminal's P, Q, |V| and angle at one frequency, in per unit and radians. Each array holds the four in that order.
 *
 * @param beside the amplitudes at frequencies on both sides, which have the same noise and ambient motion, and no forcing
 */
@SuppressWarnings("ArrayRecordComponent")
public record SpectralLine(double hz, double[] means, Complex[] amplitudes, List<Complex[]> beside) {
    public static final int P = 0;
    public static final int Q = 1;
    public static final int VOLTAGE = 2;
    public static final int ANGLE = 3;

    /** Random swings reach this many times their mean amplitude at about one frequency in a million. */
    private static final double ABOVE_BACKGROUND = 5;

    /** An amplitude below this is rounding. */
    private static final double VISIBLE = 1e-6;

    double omega() {
        return 2 * Math.PI * hz;
    }

    public double amplitude(int channel) {
        return amplitudes[channel].norm();
    }

    /** The amplitude of P and Q together. */
    public double powerSwing() {
        return powerSwing(amplitudes);
    }

    public static double powerSwing(Complex[] amplitudes) {
        return Math.hypot(amplitudes[P].norm(), amplitudes[Q].norm());
    }

    /** What noise and ambient motion alone would give an {@link #amplitude}. Infinite if there is nothing to tell by. */
    double background(int channel) {
        return Math.sqrt(beside.stream()
                .mapToDouble(other -> Math.pow(other[channel].norm(), 2))
                .average()
                .orElse(Double.POSITIVE_INFINITY));
    }

    /** The least {@link #powerSwing} that would stand out. */
    public double smallestVisible() {
        return Math.max(VISIBLE, ABOVE_BACKGROUND * Math.hypot(background(P), background(Q)));
    }

    public boolean standsOut() {
        return powerSwing() > smallestVisible();
    }

    /** The dissipating energy that leaves the device in a cycle, over π. */
    public double energyOut() {
        return amplitudes[P].multiply(amplitudes[ANGLE].conjugate()).getImaginary()
                + amplitudes[Q].multiply(amplitudes[VOLTAGE].conjugate()).getImaginary() / means[VOLTAGE];
    }
}
