package io.gridstate.device;

import org.hipparchus.complex.Complex;

/** The paper's grid-forming inverter: droop, virtual impedance, voltage loop, current loop and LCL filter. */
public final class GridForming implements DeviceType {
    private static final DeviceSchema.Builder S = DeviceSchema.builder(
                    "gfm", "Grid-forming inverter with droop control, cascaded loops and an LCL filter")
            .phasorTerminal();

    private static final Parameter OMEGA_S = S.parameter("omega_s", "pu", "Synchronous frequency", 1, 0.9, 1.1);

    private static final int THETA = S.angle("theta_oc", "Angle of the virtual voltage");
    private static final int OMEGA = S.speed("omega_oc", "Virtual frequency");
    private static final int V_OC = S.state("v_oc", "pu", "Magnitude of the virtual voltage", 1);
    private static final LclFilter LCL = LclFilter.declare(S);
    private static final int XI_D = S.state("xi_d", "pu·s", "Voltage-loop integrator, d axis");
    private static final int XI_Q = S.state("xi_q", "pu·s", "Voltage-loop integrator, q axis");
    private static final CurrentLoop LOOP = CurrentLoop.declare(S);

    private static final Parameter R_V = S.parameter("r_v", "pu", "Virtual resistance", 0, 0, 2);
    private static final Parameter L_V = S.parameter("l_v", "pu", "Virtual inductance", 0.2, 0, 2);
    private static final Parameter K_P = S.parameter("k_p", "pu", "Active-power droop", 0.1, 1e-4, 1);
    private static final Parameter K_Q = S.parameter("k_q", "pu", "Reactive-power droop", 0.2, 1e-4, 2);
    private static final Parameter OMEGA_Z =
            S.parameter("omega_z", "rad/s", "Active-power filter bandwidth", 1, 0.01, 1e4);
    private static final Parameter OMEGA_F =
            S.parameter("omega_f", "rad/s", "Reactive-power filter bandwidth", 100, 0.01, 1e4);
    private static final Parameter KP_V = S.parameter("kp_v", "pu", "Voltage-loop proportional gain", 0.3947, 0, 100);
    private static final Parameter KI_V = S.parameter("ki_v", "1/s", "Voltage-loop integral gain", 49.5953, 1e-3, 1e5);
    private static final Parameter OMEGA_REF = S.parameter("omega_ref", "pu", "Frequency reference", 1, 0.9, 1.1);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Active power set point", -5, 5);
    private static final Parameter Q_REF = S.redundantSetPoint(
            "q_ref", "pu", "Reactive power set point; only v_ref + k_q·q_ref can be observed", -5, 5);
    private static final Parameter V_REF = S.setPoint("v_ref", "pu", "Voltage set point", 0, 3);

    private static final DeviceSchema SCHEMA =
            S.uncertain(LCL.lG(), LCL.cF(), L_V, K_P, K_Q).build();

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        // Droop on the filtered powers
        dx[THETA] = c.omegaB() * (x[OMEGA] - c.get(OMEGA_S));
        dx[OMEGA] = c.get(OMEGA_Z) * (c.get(K_P) * (c.get(P_REF) - LCL.p(x)) + c.get(OMEGA_REF) - x[OMEGA]);
        dx[V_OC] = c.get(OMEGA_F) * (c.get(K_Q) * (c.get(Q_REF) - LCL.q(x)) + c.get(V_REF) - x[V_OC]);

        // Voltage loop
        double iDRef = iDRef(x, c);
        double iQRef = iQRef(x, c);
        double passed = LOOP.passed(iDRef, iQRef, c);
        dx[XI_D] = vDError(x, c) + CurrentLoop.antiWindup(iDRef, passed, c.get(KI_V));
        dx[XI_Q] = vQError(x, c) + CurrentLoop.antiWindup(iQRef, passed, c.get(KI_V));

        // Current loop and filter
        double vDCv = LOOP.control(LOOP.gammaD(), passed * iDRef - x[LCL.iDCv()], x, c, dx);
        double vQCv = LOOP.control(LOOP.gammaQ(), passed * iQRef - x[LCL.iQCv()], x, c, dx);
        LCL.f(x, u, x[THETA], x[OMEGA], vDCv, vQCv, c, dx);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        LCL.h(x, x[THETA], c, z);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        x[OMEGA] = omega - 1 + c.get(OMEGA_S);
        Complex virtual =
                Terminal.behind(u, z, c.get(LCL.rG()) + c.get(R_V), x[OMEGA] * (c.get(LCL.lG()) + c.get(L_V)));
        x[THETA] = virtual.getArgument();
        x[V_OC] = virtual.norm();
        LCL.steadyState(u, z, x[THETA], x[OMEGA], c, x);
        LOOP.steadyState(LCL, c, x);
        x[XI_D] = x[LCL.iD()] / c.get(KI_V);
        x[XI_Q] = x[LCL.iQ()] / c.get(KI_V);

        c.supply(P_REF, LCL.p(x) + (x[OMEGA] - c.get(OMEGA_REF)) / c.get(K_P));
        double q = LCL.q(x);
        c.supply(Q_REF, c.isOpen(V_REF) ? q : q + (x[V_OC] - c.get(V_REF)) / c.get(K_Q));
        c.supply(V_REF, x[V_OC] - c.get(K_Q) * (c.get(Q_REF) - q));
    }

    /** omega_oc and v_oc stand for the droop's outputs, and only the powers behind them are filtered. */
    @Override
    public void stepSetPoint(double[] x, Parameter setPoint, double change, Context c) {
        if (setPoint.index() == P_REF.index()) {
            x[OMEGA] += c.get(K_P) * change;
        } else if (setPoint.index() == Q_REF.index()) {
            x[V_OC] += c.get(K_Q) * change;
        } else if (setPoint.index() == V_REF.index()) {
            x[V_OC] += change;
        }
    }

    @Override
    public double currentExcess(double[] x, Context c) {
        return LOOP.excess(iDRef(x, c), iQRef(x, c), c);
    }

    private static double vDError(double[] x, Context c) {
        return x[V_OC] - c.get(R_V) * x[LCL.iD()] + x[OMEGA] * c.get(L_V) * x[LCL.iQ()] - x[LCL.vD()];
    }

    private static double vQError(double[] x, Context c) {
        return -c.get(R_V) * x[LCL.iQ()] - x[OMEGA] * c.get(L_V) * x[LCL.iD()] - x[LCL.vQ()];
    }

    private static double iDRef(double[] x, Context c) {
        return c.get(KP_V) * vDError(x, c) + c.get(KI_V) * x[XI_D] - c.get(LCL.cF()) * x[OMEGA] * x[LCL.vQ()];
    }

    private static double iQRef(double[] x, Context c) {
        return c.get(KP_V) * vQError(x, c) + c.get(KI_V) * x[XI_Q] + c.get(LCL.cF()) * x[OMEGA] * x[LCL.vD()];
    }
}
