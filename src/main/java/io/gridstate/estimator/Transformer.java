package io.gridstate.estimator;

import io.gridstate.linalg.Matrix;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/**
 * A step-up transformer between a device and its PMU: a series impedance at the device's terminals, then an ideal
 * transformer. In per unit on the device's rating.
 *
 * @param ratio the grid side's voltage over the device side's, with no load
 * @param shift by how many degrees the grid side's voltage leads
 */
public record Transformer(double r, double x, double ratio, double shift) {
    void check() {
        EstimatorSettings.inRange(r, 0, 1, "transformer.r", "pu");
        EstimatorSettings.inRange(x, 0, 1, "transformer.x", "pu");
        EstimatorSettings.inRange(ratio, 0.5, 2, "transformer.ratio", "pu");
        EstimatorSettings.inRange(shift, -360, 360, "transformer.shift", "degrees");
    }

    /** Takes a measured voltage and current to the device's terminals, in place. Without the current, both are NaN. */
    public void toTerminal(double[] voltage, double[] current) {
        Complex tap = tap();
        Complex i = new Complex(current[0], current[1]).multiply(tap.conjugate());
        Complex v = new Complex(voltage[0], voltage[1]).divide(tap).add(new Complex(r, x).multiply(i));
        write(v, voltage);
        write(i, current);
    }

    /** Takes a current at the terminals back to the PMU's side, in place. */
    public void toGridSide(double[] current) {
        write(new Complex(current[0], current[1]).divide(tap().conjugate()), current);
    }

    /** The covariance of the terminal voltage's noise. Its small correlation with the current's is left out. */
    Matrix voltageNoise(Matrix measuredVoltage, Matrix measuredCurrent) {
        Matrix noise = times(tap().reciprocal(), measuredVoltage);
        noise.add(1, times(new Complex(r, x), currentNoise(measuredCurrent)));
        return noise;
    }

    Matrix currentNoise(Matrix measured) {
        return times(tap().conjugate(), measured);
    }

    private Complex tap() {
        return ComplexUtils.polar2Complex(ratio, Math.toRadians(shift));
    }

    /** The covariance of a phasor after it is multiplied by a factor. */
    private static Matrix times(Complex factor, Matrix covariance) {
        Matrix transposed = new Matrix(2, 2);
        transposed.setRow(0, new double[] {factor.getReal(), factor.getImaginary()});
        transposed.setRow(1, new double[] {-factor.getImaginary(), factor.getReal()});
        Matrix half = new Matrix(2, 2);
        half.setProduct(covariance, transposed);
        Matrix result = new Matrix(2, 2);
        result.setTransposedProduct(transposed, half);
        return result;
    }

    private static void write(Complex value, double[] phasor) {
        phasor[0] = value.getReal();
        phasor[1] = value.getImaginary();
    }
}
