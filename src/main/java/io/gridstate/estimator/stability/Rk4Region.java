package io.gridstate.estimator.stability;

import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/** RK4's region of absolute stability, |R(hλ)| ≤ 1, in the left half-plane. */
public final class Rk4Region {
    private static final int BOUNDARY_SEGMENTS = 180;

    private Rk4Region() {}

    /** |R(z)|, with R(z) = 1 + z + z²/2 + z³/6 + z⁴/24: what one step multiplies a mode by. */
    public static double growth(Complex z) {
        Complex r = Complex.ONE;
        for (int order = 4; order >= 1; order--) {
            r = r.multiply(z).divide(order).add(1);
        }
        return r.norm();
    }

    /** The longest step that keeps an eigenvalue of the left half-plane inside; infinite for zero. */
    public static double longestStep(Complex eigenvalue) {
        return eigenvalue.norm() == 0 ? Double.POSITIVE_INFINITY : reach(eigenvalue.getArgument()) / eigenvalue.norm();
    }

    /** The edge in the plane of z = hλ, from the imaginary axis round to it again. The axis closes it. */
    public static List<Complex> boundary() {
        return IntStream.rangeClosed(0, BOUNDARY_SEGMENTS)
                .mapToDouble(k -> Math.PI * (0.5 + (double) k / BOUNDARY_SEGMENTS))
                .mapToObj(angle -> ComplexUtils.polar2Complex(reach(angle), angle))
                .toList();
    }

    /** Every ray into the left half-plane leaves the region once, between 2.6 and 3 from the origin. */
    private static double reach(double angle) {
        return new BrentSolver(1e-12).solve(200, r -> growth(ComplexUtils.polar2Complex(r, angle)) - 1, 2.5, 3.1);
    }
}
