package io.gridstate.monitor.oscillation.forcing;

import io.gridstate.monitor.oscillation.forcing.LinearDevice.Answer;
import org.hipparchus.complex.Complex;

/**
 * The regulators that a plant may have without its model saying so, at one frequency. They only answer the voltage and
 * the speed, with a regulator's sign and a lag: that is what tells them from a forcing, which may be no larger.
 */
final class Regulators {
    static final int DEVIATIONS = 6;

    /** Typical time constants, in seconds. The valve and the turbine each have the last. */
    private static final double FIELD_TIME = 7;

    private static final double TRANSDUCER_TIME = 0.02;
    private static final double STABILIZER_LAG = 0.04;
    private static final double TURBINE_TIME = 0.45;

    /** The deviation of each part of a governor's gain at rest, where a droop of 5 % has 20. */
    private static final double GOVERNOR_GAIN = 16;

    /** A device's answers with these loops closed. */
    record Regulated(Answer toVoltage, Answer toAngle, Answer toField, Answer toShaft) {}

    private final double[] deviations;
    private final double omega;
    private final double speedPerAngle;

    /**
     * @param deviations from the typical regulators, in standard deviations
     * @param speedPerAngle the frequency of the swing over the grid's
     */
    Regulators(double[] deviations, double omega, double speedPerAngle) {
        this.deviations = deviations;
        this.omega = omega;
        this.speedPerAngle = speedPerAngle;
    }

    /**
     * An exciter from a slow rotating to a fast static one, and any turbine's governor. A stabilizer goes with a high
     * gain. A voltage regulator is tuned to be well damped on open circuit (IEEE 421.2), which ties its lag to its gain:
     * without that tie, it could pass for any forcing of the field.
     */
    Regulated ofMachine(LinearDevice device, boolean stabilized) {
        double gain = logNormal(0, stabilized ? 110 : 50, 0.8);
        double openCircuitDamping = logNormal(1, 0.7, 0.45);
        Complex exciter = lag(FIELD_TIME / (4 * openCircuitDamping * openCircuitDamping * gain))
                .multiply(lag(TRANSDUCER_TIME))
                .multiply(gain);
        Complex lead = lag(STABILIZER_LAG).divide(lag(logNormal(2, 0.13, 0.5)));
        Complex stabilizer = lead.multiply(lead).multiply(stabilized ? logNormal(3, 8, 0.6) : 0);
        // Water and reheaters give a governor any phase, so only its gain is bounded.
        Complex governor = new Complex(deviations[4], deviations[5])
                .multiply(GOVERNOR_GAIN * Math.pow(lag(TURBINE_TIME).norm(), 2));
        Answer toSpeed =
                Answer.NONE.plus(exciter.multiply(stabilizer), device.toField).plus(governor, device.toShaft);
        return new Regulated(
                closed(device.toVoltage.plus(exciter.negate(), device.toField), toSpeed),
                closed(device.toAngle, toSpeed),
                closed(device.toField, toSpeed),
                closed(device.toShaft, toSpeed));
    }

    /** A plant controller's droops: of Q on the voltage, and of P on the frequency. */
    Regulated ofPlant(LinearDevice device) {
        Complex voltageDroop = lag(logNormal(0, 0.15, 1)).multiply(halfNormal(1, 3));
        Complex frequencyDroop = lag(logNormal(2, 0.15, 1)).multiply(halfNormal(3, 20));
        return new Regulated(
                device.toVoltage.plus(voltageDroop.negate(), new Answer(Complex.ZERO, Complex.ONE, Complex.ZERO)),
                device.toAngle.plus(
                        frequencyDroop.multiply(new Complex(0, -speedPerAngle)),
                        new Answer(Complex.ONE, Complex.ZERO, Complex.ZERO)),
                Answer.NONE,
                Answer.NONE);
    }

    /** An answer once the speed that it causes has gone round the loop. */
    private static Answer closed(Answer open, Answer toSpeed) {
        return open.plus(open.speed().divide(Complex.ONE.subtract(toSpeed.speed())), toSpeed);
    }

    private double logNormal(int deviation, double median, double spread) {
        return median * Math.exp(spread * deviations[deviation]);
    }

    /** A gain that is often zero and never negative. The corner is rounded, so that a search can leave it. */
    private double halfNormal(int deviation, double scale) {
        double z = deviations[deviation];
        return scale * (z + Math.sqrt(z * z + 0.1)) / 2;
    }

    private Complex lag(double seconds) {
        return new Complex(1, omega * seconds).reciprocal();
    }
}
