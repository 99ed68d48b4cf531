package io.gridstate.linalg;

/**
 * The exponential of hA with its integral, by scaling and squaring on n-by-n matrices. A may be singular.
 *
 * <p>With φ₁(Z) = (e^Z − I)/Z, the integral of e^(tA) over [0, h] is h·φ₁(hA). A Taylor polynomial gives φ₁ of a
 * halved-down matrix, and two identities double it back up. They are written in X = e^Z − I, which keeps the digits of
 * slow modes that I + X would round away:
 *
 * <pre>X(2Z) = X·(2I + X)        φ₁(2Z) = φ₁·(2I + X)/2</pre>
 */
public final class Exponential {
    /** At this norm the first term that φ₁ leaves out, 2²¹/22!, is 2e-15. */
    private static final double MAX_NORM = 2;

    private static final int BLOCKS = 5;
    private static final int MAX_DOUBLINGS = 60;
    private static final double[] TAYLOR = taylorCoefficients();

    private final Balancer balancer;
    private final Matrix z;
    private final Matrix z2;
    private final Matrix z3;
    private final Matrix z4;
    private Matrix growth;
    private Matrix integral;
    private Matrix spare;

    /** Whether {@code growth} is that of half the interval. Most callers never ask for the last one. */
    private boolean growthBehind;

    public Exponential(int n) {
        balancer = new Balancer(n);
        z = new Matrix(n, n);
        z2 = new Matrix(n, n);
        z3 = new Matrix(n, n);
        z4 = new Matrix(n, n);
        growth = new Matrix(n, n);
        integral = new Matrix(n, n);
        spare = new Matrix(n, n);
    }

    /** Returns false, with undefined results, if hA is not finite or too large to mean anything. */
    public boolean compute(Matrix a, double h) {
        int doublings = begin(a, h, 0);
        for (int i = 0; i < doublings; i++) {
            doubleInterval();
        }
        return doublings >= 0;
    }

    /** Solves for h halved at least {@code fewest} times, and returns how many times it was, or −1 on failure. */
    int begin(Matrix a, double h, int fewest) {
        // The series is one in A⁴, whose balanced norm is also far nearer to the spectral radius than A's own.
        z2.setProduct(a, a);
        z4.setProduct(z2, z2);
        double norm = h * Math.sqrt(Math.sqrt(balancer.balancedNorm(z4)));
        int doublings = Math.max(fewest, Math.getExponent(norm / MAX_NORM) + 1);
        if (doublings > MAX_DOUBLINGS) {
            return -1;
        }
        double step = Math.scalb(h, -doublings);
        z.setScaled(step, a);
        z2.setScaled(step * step, z2);
        z4.setScaled(step * step * step * step, z4);
        evaluateTaylor();
        integral.setProduct(z, spare);
        integral.addToDiagonal(1);
        growth.setProduct(z, integral);
        growthBehind = false;
        integral.setScaled(step, integral);
        return doublings;
    }

    /** φ₂(Z) = (φ₁(Z) − I)/Z of the halved matrix. Valid from {@link #begin} to the first doubling. */
    Matrix phi2() {
        return spare;
    }

    void doubleInterval() {
        z.set(growth());
        z.addToDiagonal(2);
        integral = doubled(integral);
        growthBehind = true;
    }

    /** e^(hA) − I. Valid until the next {@link #compute}. */
    public Matrix growth() {
        if (growthBehind) {
            growth = doubled(growth);
            growthBehind = false;
        }
        return growth;
    }

    /** The integral of e^(tA) over [0, h]. Valid until the next {@link #compute}. */
    public Matrix integral() {
        return integral;
    }

    /** With 2I + X in z, returns M·(2I + X) in the spare matrix, and takes M as the new spare. */
    private Matrix doubled(Matrix m) {
        Matrix result = spare;
        result.setProduct(m, z);
        spare = m;
        return result;
    }

    /** φ₂(Z) to degree 19 as a polynomial in Z⁴ (Paterson and Stockmeyer). Leaves it in spare. */
    private void evaluateTaylor() {
        z3.setProduct(z2, z);
        setCubic(spare, 4 * (BLOCKS - 1));
        for (int block = BLOCKS - 2; block >= 0; block--) {
            Matrix next = integral;
            setCubic(next, 4 * block);
            next.addProduct(spare, z4);
            integral = spare;
            spare = next;
        }
    }

    private void setCubic(Matrix result, int first) {
        double c1 = TAYLOR[first + 1], c2 = TAYLOR[first + 2], c3 = TAYLOR[first + 3];
        double[] to = result.data, p1 = z.data, p2 = z2.data, p3 = z3.data;
        for (int i = 0; i < to.length; i++) {
            to[i] = c1 * p1[i] + c2 * p2[i] + c3 * p3[i];
        }
        result.addToDiagonal(TAYLOR[first]);
    }

    private static double[] taylorCoefficients() {
        double[] coefficients = new double[4 * BLOCKS];
        double factorial = 1;
        for (int k = 0; k < coefficients.length; k++) {
            factorial *= k + 2;
            coefficients[k] = 1 / factorial;
        }
        return coefficients;
    }
}
