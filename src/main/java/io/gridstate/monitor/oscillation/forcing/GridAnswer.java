package io.gridstate.monitor.oscillation.forcing;

import static io.gridstate.monitor.oscillation.forcing.SpectralLine.ANGLE;
import static io.gridstate.monitor.oscillation.forcing.SpectralLine.P;
import static io.gridstate.monitor.oscillation.forcing.SpectralLine.Q;
import static io.gridstate.monitor.oscillation.forcing.SpectralLine.VOLTAGE;

import org.hipparchus.complex.Complex;

/**
 * How well a terminal's voltage passes for a grid's answer to the device's power, as it must at the source. A grid is
 * mostly a reactance, so that ΔV ≈ x·ΔQ with a positive x, and it takes up energy. This needs no model of the device. All
 * three figures are in standard deviations.
 *
 * @param push the part of the voltage's swing that is in phase with the reactive power's
 * @param misfit the rest of it
 * @param absorption the energy that the device takes up, against what resistive loads can give it
 */
public record GridAnswer(double push, double misfit, double absorption) {
    /** What else moves a grid's voltage: its own regulators, as a share of x·ΔQ; and its losses and power flows, in pu. */
    private static final double BY_REGULATORS = 0.15;

    private static final double BY_ACTIVE_POWER = 0.08;
    private static final double BY_REACTIVE_POWER = 0.02;
    private static final double BY_ANGLE = 0.05;

    /** The reactance that the largest plant sees, on its own rating. */
    private static final double WEAKEST_GRID = 5;

    /** What a lossy grid can give back: of the energy that swings to and fro, by its conductance, and by its resistance. */
    private static final double LOSS_ANGLE = 0.05;

    private static final double CONDUCTANCE = 0.2;
    private static final double RESISTANCE = 0.01;

    public static GridAnswer of(SpectralLine line) {
        Complex v = line.amplitudes()[VOLTAGE];
        Complex q = line.amplitudes()[Q];
        double x = Math.max(
                0, Math.min(WEAKEST_GRID, v.divide(q.add(Double.MIN_NORMAL)).getReal()));
        double pushed = x * line.amplitude(Q);
        double deviation = Math.sqrt(Math.pow(BY_REGULATORS * pushed, 2)
                + Math.pow(BY_ACTIVE_POWER * line.amplitude(P), 2)
                + Math.pow(BY_REACTIVE_POWER * line.amplitude(Q), 2)
                + Math.pow(BY_ANGLE * line.amplitude(ANGLE), 2)
                + Math.pow(line.background(VOLTAGE), 2));
        double exchanged = line.amplitude(P) * line.amplitude(ANGLE) + line.amplitude(Q) * line.amplitude(VOLTAGE);
        double givenBack = LOSS_ANGLE * exchanged
                + CONDUCTANCE * line.amplitude(VOLTAGE) * line.amplitude(ANGLE)
                + RESISTANCE * Math.pow(line.powerSwing(), 2);
        return new GridAnswer(
                pushed / deviation,
                v.subtract(q.multiply(x)).norm() / deviation,
                Math.max(0, -line.energyOut() / givenBack));
    }
}
