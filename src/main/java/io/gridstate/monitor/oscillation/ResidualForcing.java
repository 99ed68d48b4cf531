package io.gridstate.monitor.oscillation;

import io.gridstate.monitor.oscillation.LinearDevice.Power;
import java.util.Arrays;
import org.hipparchus.complex.Complex;

/**
 * The swing at one frequency that is not the model's answer G to the measured voltage. Near the device's own resonance
 * that answer magnifies any error in the voltage, so the misfit is whitened by I + GGᴴ: its size is then the least
 * change in all four signals that would make the model fit.
 */
final class ResidualForcing {
    private final double pScale;
    private final Complex qFromP;
    private final double qScale;

    /** By segment. */
    private final Power[] misfits;

    ResidualForcing(LinearDevice device, Series series, Segments segments) {
        Power toVoltage = device.answerToVoltage(segments.omega());
        Power toAngle = device.answerToAngle(segments.omega());
        Power pRow = new Power(toVoltage.p(), toAngle.p());
        Power qRow = new Power(toVoltage.q(), toAngle.q());
        pScale = Math.sqrt(1 + pRow.squared());
        qFromP = qRow.along(pRow).divide(pScale);
        qScale = Math.sqrt(1 + qRow.squared() - qFromP.norm() * qFromP.norm());
        Complex[][] signals =
                Arrays.stream(series.channels()).map(segments::phasors).toArray(Complex[][]::new);
        misfits = new Power[signals[0].length];
        for (int k = 0; k < misfits.length; k++) {
            misfits[k] = whitened(new Power(signals[Series.P][k], signals[Series.Q][k])
                    .less(signals[Series.VOLTAGE][k], toVoltage)
                    .less(signals[Series.ANGLE][k], toAngle));
        }
    }

    /** The mean squared amplitude. */
    double power() {
        return Arrays.stream(misfits).mapToDouble(Power::squared).average().orElseThrow();
    }

    /** How much of {@link #power} one input with this answer can account for. */
    double explainedBy(Power answer) {
        Power direction = whitened(answer);
        return Arrays.stream(misfits)
                .mapToDouble(misfit -> Math.pow(misfit.along(direction).norm(), 2) / direction.squared())
                .average()
                .orElseThrow();
    }

    /** The amplitude that this input would need for it. */
    double amplitudeOf(Power answer) {
        return Math.sqrt(explainedBy(answer) / whitened(answer).squared());
    }

    private Power whitened(Power power) {
        Complex p = power.p().divide(pScale);
        return new Power(p, power.q().subtract(qFromP.multiply(p)).divide(qScale));
    }
}
