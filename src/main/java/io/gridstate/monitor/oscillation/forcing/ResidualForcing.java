package io.gridstate.monitor.oscillation.forcing;

import io.gridstate.monitor.oscillation.forcing.LinearDevice.Answer;
import io.gridstate.monitor.oscillation.forcing.UncertainDevice.Equations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.complex.Complex;

/**
 * What is left when a measured swing is put into a device's two equations. It is whitened by what errors in all four
 * signals would leave, since near the device's own resonance its equations magnify any error in the voltage.
 */
final class ResidualForcing {
    /** Whatever its parameters, a model is taken to miss each signal's swing by this share. */
    private static final double STRUCTURAL_ERROR = 0.02;

    /** And the power's answer to the voltage by this admittance, in per unit: it tells where the power hardly swings. */
    private static final double ADMITTANCE_ERROR = 0.1;

    private final Complex p;
    private final Complex q;

    /** The Cholesky factor of the covariance. */
    private final double pScale;

    private final Complex qFromP;
    private final double qScale;

    /** @param errors the line's {@link #errors} */
    ResidualForcing(Equations equations, SpectralLine line, List<Complex[]> errors) {
        Complex[][] rows = equations.rows();
        p = times(rows[0], line.amplitudes());
        q = times(rows[1], line.amplitudes());
        double pp = 0;
        double qq = 0;
        double qpReal = 0;
        double qpImaginary = 0;
        for (Complex[] error : errors) {
            Complex inP = times(rows[0], error);
            Complex inQ = times(rows[1], error);
            pp += squared(inP);
            qq += squared(inQ);
            qpReal += inQ.getReal() * inP.getReal() + inQ.getImaginary() * inP.getImaginary();
            qpImaginary += inQ.getImaginary() * inP.getReal() - inQ.getReal() * inP.getImaginary();
        }
        pScale = Math.sqrt(pp);
        qFromP = new Complex(qpReal, qpImaginary).divide(pScale);
        qScale = Math.sqrt(qq - squared(qFromP));
    }

    /** Four numbers, each of unit variance if the equations hold. */
    double[] whitened() {
        return parts(whitened(p, q));
    }

    /** The same without what a forcing with this answer accounts for. */
    double[] whitenedBeyond(Answer answer) {
        Complex[] left = whitened(p, q);
        Complex[] direction = whitened(answer.p(), answer.q());
        Complex size = times(left, new Complex[] {direction[0].conjugate(), direction[1].conjugate()})
                .divide(squared(direction[0]) + squared(direction[1]));
        Arrays.setAll(left, k -> left[k].subtract(size.multiply(direction[k])));
        return parts(left);
    }

    /** The square of the least change in the four signals that would make the equations hold. */
    static double leastChangeSquared(Equations equations, Complex[] amplitudes) {
        Complex[][] rows = equations.rows();
        Complex[] conjugate = Arrays.stream(rows[0]).map(Complex::conjugate).toArray(Complex[]::new);
        double pp = times(rows[0], conjugate).getReal();
        Complex qp = times(rows[1], conjugate);
        double qq = Arrays.stream(rows[1]).mapToDouble(ResidualForcing::squared).sum();
        Complex p = times(rows[0], amplitudes);
        Complex q = times(rows[1], amplitudes).subtract(qp.multiply(p).divide(pp));
        return squared(p) / pp + squared(q) / (qq - squared(qp) / pp);
    }

    /** Vectors whose outer products add up to the covariance of the measured amplitudes. */
    static List<Complex[]> errors(SpectralLine line) {
        List<Complex[]> errors = new ArrayList<>();
        double weight = 1 / Math.sqrt(line.beside().size());
        for (Complex[] beside : line.beside()) {
            errors.add(Arrays.stream(beside).map(a -> a.multiply(weight)).toArray(Complex[]::new));
        }
        double inPower = Math.hypot(
                STRUCTURAL_ERROR * line.powerSwing(), ADMITTANCE_ERROR * line.amplitude(SpectralLine.VOLTAGE));
        for (int c = 0; c < 4; c++) {
            Complex[] error = {Complex.ZERO, Complex.ZERO, Complex.ZERO, Complex.ZERO};
            error[c] = new Complex(c < SpectralLine.VOLTAGE ? inPower : STRUCTURAL_ERROR * line.amplitude(c));
            errors.add(error);
        }
        return errors;
    }

    private Complex[] whitened(Complex inP, Complex inQ) {
        Complex first = inP.divide(pScale);
        return new Complex[] {first, inQ.subtract(qFromP.multiply(first)).divide(qScale)};
    }

    /** A complex number of unit variance has half of it in each part. */
    private static double[] parts(Complex[] pair) {
        double scale = Math.sqrt(2);
        return new double[] {
            scale * pair[0].getReal(),
            scale * pair[0].getImaginary(),
            scale * pair[1].getReal(),
            scale * pair[1].getImaginary()
        };
    }

    private static Complex times(Complex[] row, Complex[] column) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < row.length; k++) {
            re += row[k].getReal() * column[k].getReal() - row[k].getImaginary() * column[k].getImaginary();
            im += row[k].getReal() * column[k].getImaginary() + row[k].getImaginary() * column[k].getReal();
        }
        return new Complex(re, im);
    }

    private static double squared(Complex z) {
        return z.getReal() * z.getReal() + z.getImaginary() * z.getImaginary();
    }
}
