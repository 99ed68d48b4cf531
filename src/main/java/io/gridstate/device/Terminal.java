package io.gridstate.device;

import org.hipparchus.complex.Complex;

/** The places of the terminal phasors in u and z, for a type that declares a phasor terminal. */
public final class Terminal {
    public static final int V_R = 0;
    public static final int V_I = 1;
    public static final int I_R = 0;
    public static final int I_I = 1;

    private Terminal() {}

    /** The voltage behind an impedance r + jx: V + (r + jx)·I. */
    static Complex behind(double[] u, double[] z, double r, double x) {
        return new Complex(u[V_R], u[V_I]).add(new Complex(r, x).multiply(new Complex(z[I_R], z[I_I])));
    }
}
