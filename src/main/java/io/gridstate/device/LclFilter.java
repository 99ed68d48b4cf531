package io.gridstate.device;

import static io.gridstate.device.Terminal.I_I;
import static io.gridstate.device.Terminal.I_R;
import static io.gridstate.device.Terminal.V_I;
import static io.gridstate.device.Terminal.V_R;

import org.hipparchus.complex.Complex;

/** An inverter's output filter, in the frame of its own controls. The ints are the places of its states in x. */
record LclFilter(
        int iDCv,
        int iQCv,
        int vD,
        int vQ,
        int iD,
        int iQ,
        Parameter rF,
        Parameter lF,
        Parameter cF,
        Parameter rG,
        Parameter lG) {

    static LclFilter declare(DeviceSchema.Builder s) {
        return new LclFilter(
                s.state("i_d_cv", "pu", "Converter-side current, d axis"),
                s.state("i_q_cv", "pu", "Converter-side current, q axis"),
                s.state("v_d_filt", "pu", "Capacitor voltage, d axis", 1),
                s.state("v_q_filt", "pu", "Capacitor voltage, q axis"),
                s.state("i_d_filt", "pu", "Grid-side current, d axis"),
                s.state("i_q_filt", "pu", "Grid-side current, q axis"),
                s.parameter("r_f", "pu", "Converter-side resistance", 0.003, 0, 1),
                s.parameter("l_f", "pu", "Converter-side inductance", 0.08, 1e-3, 2),
                s.parameter("c_f", "pu", "Filter capacitance", 0.074, 1e-3, 2),
                s.parameter("r_g", "pu", "Grid-side resistance", 0.01, 0, 1),
                s.parameter("l_g", "pu", "Grid-side inductance", 0.2, 1e-3, 2));
    }

    /** Active power at the capacitor. */
    double p(double[] x) {
        return x[vD] * x[iD] + x[vQ] * x[iQ];
    }

    /** Reactive power at the capacitor. */
    double q(double[] x) {
        return x[vQ] * x[iD] - x[vD] * x[iQ];
    }

    /**
     * The converter applies the voltage (vDCv, vQCv). Its current loop cancels the rotation term of the converter-side
     * inductor, so that term appears in neither.
     */
    void f(double[] x, double[] u, double theta, double omega, double vDCv, double vQCv, Context c, double[] dx) {
        DqFrame frame = c.frame(theta);
        double perLF = c.omegaB() / c.get(lF);
        double perCF = c.omegaB() / c.get(cF);
        double perLG = c.omegaB() / c.get(lG);
        double bF = omega * c.get(cF);
        double xG = omega * c.get(lG);
        dx[iDCv] = perLF * (vDCv - x[vD] - c.get(rF) * x[iDCv]);
        dx[iQCv] = perLF * (vQCv - x[vQ] - c.get(rF) * x[iQCv]);
        dx[vD] = perCF * (x[iDCv] - x[iD] + bF * x[vQ]);
        dx[vQ] = perCF * (x[iQCv] - x[iQ] - bF * x[vD]);
        dx[iD] = perLG * (x[vD] - frame.d(u[V_R], u[V_I]) - c.get(rG) * x[iD] + xG * x[iQ]);
        dx[iQ] = perLG * (x[vQ] - frame.q(u[V_R], u[V_I]) - c.get(rG) * x[iQ] - xG * x[iD]);
    }

    void h(double[] x, double theta, Context c, double[] z) {
        DqFrame frame = c.frame(theta);
        z[I_R] = frame.re(x[iD], x[iQ]);
        z[I_I] = frame.im(x[iD], x[iQ]);
    }

    /** The capacitor's voltage at rest, in the grid's frame. */
    Complex capacitorVoltage(double[] u, double[] z, double omega, Context c) {
        return Terminal.behind(u, z, c.get(rG), omega * c.get(lG));
    }

    void steadyState(double[] u, double[] z, double theta, double omega, Context c, double[] x) {
        Complex v = capacitorVoltage(u, z, omega, c);
        DqFrame frame = c.frame(theta);
        x[vD] = frame.d(v.getReal(), v.getImaginary());
        x[vQ] = frame.q(v.getReal(), v.getImaginary());
        x[iD] = frame.d(z[I_R], z[I_I]);
        x[iQ] = frame.q(z[I_R], z[I_I]);
        x[iDCv] = x[iD] - omega * c.get(cF) * x[vQ];
        x[iQCv] = x[iQ] + omega * c.get(cF) * x[vD];
    }
}
