package io.gridstate.device;

import static io.gridstate.device.Terminal.I_I;
import static io.gridstate.device.Terminal.I_R;
import static io.gridstate.device.Terminal.V_I;
import static io.gridstate.device.Terminal.V_R;

/** The paper's G1: a two-axis machine with an IEEE DC1A exciter and a TGOV1 governor. */
public final class TwoAxisMachine implements DeviceType {
    /** A state that meets its limit settles on it with this time constant, in seconds, so that f stays continuous. */
    private static final double LIMIT_TIME = 0.002;

    private static final DeviceSchema.Builder S = DeviceSchema.builder(
                    "sm", "Two-axis synchronous machine with a DC1A exciter and a TGOV1 governor")
            .phasorTerminal();

    private static final Rotor ROTOR = Rotor.declare(S, 2);
    private static final int V_M = S.state("v_m", "pu", "Measured terminal voltage", 1);
    private static final int V_A = S.state("v_a", "pu", "Regulator output", 2);
    private static final int E_FD = S.state("e_fd", "pu", "Field voltage", 2);
    private static final int R_F = S.state("r_f", "pu", "Rate-feedback state", 2);
    private static final int P_V = S.state("p_v", "pu", "Valve position");
    private static final int P_T = S.state("p_t", "pu", "Reheater state");

    private static final Parameter R_A = S.parameter("r_a", "pu", "Stator resistance", 0, 0, 1);
    private static final Parameter T_R = S.parameter("T_r", "s", "Voltage transducer time constant", 0.02, 1e-4, 10);
    private static final Parameter K_A = S.parameter("K_a", "pu", "Regulator gain", 20, 0.1, 2000);
    private static final Parameter T_A = S.parameter("T_a", "s", "Regulator time constant", 0.055, 1e-4, 100);
    private static final Parameter K_E = S.parameter("K_e", "pu", "Exciter constant", 1, -2, 10);
    private static final Parameter T_E = S.parameter("T_e", "s", "Exciter time constant", 0.36, 1e-3, 100);
    private static final Parameter K_F = S.parameter("K_f", "s", "Rate-feedback gain", 0.125, 0, 10);
    private static final Parameter T_F = S.parameter("T_f", "s", "Rate-feedback time constant", 1.8, 1e-3, 100);
    private static final Parameter R = S.parameter("R", "pu", "Governor droop", 0.05, 1e-3, 1000);
    private static final Parameter T_1 = S.parameter("T_1", "s", "Valve time constant", 0.5, 1e-3, 100);
    private static final Parameter T_2 = S.parameter("T_2", "s", "Turbine lead time constant", 2.1, 0, 100);
    private static final Parameter T_3 = S.parameter("T_3", "s", "Reheater time constant", 7, 1e-3, 100);
    private static final Parameter D_T = S.parameter("D_t", "pu", "Turbine damping", 0, 0, 100);
    private static final Parameter V_A_MIN =
            S.parameter("v_a_min", "pu", "Regulator floor; -999 is off", -999, -999, 999);
    private static final Parameter V_A_MAX =
            S.parameter("v_a_max", "pu", "Regulator ceiling; 999 is off", 999, -999, 999);
    private static final Parameter P_V_MIN = S.parameter("p_v_min", "pu", "Valve floor; -999 is off", -999, -999, 999);
    private static final Parameter P_V_MAX = S.parameter("p_v_max", "pu", "Valve ceiling; 999 is off", 999, -999, 999);
    private static final Parameter A_EX =
            S.parameter("A_ex", "pu", "Exciter saturation A_ex·exp(B_ex·e_fd); 0 is off", 0, 0, 10);
    private static final Parameter B_EX = S.parameter("B_ex", "1/pu", "Exponent of the exciter saturation", 0, 0, 10);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Load reference of the governor", -5, 5);
    private static final Parameter V_REF = S.setPoint("v_ref", "pu", "Voltage reference of the regulator", 0, 3);

    private static final DeviceSchema SCHEMA = S.requireLess(V_A_MIN, V_A_MAX)
            .requireLess(P_V_MIN, P_V_MAX)
            .uncertain(ROTOR.inertia(), ROTOR.xD(), ROTOR.xQ(), ROTOR.xDP(), ROTOR.xQP(), K_A)
            .build();

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        // Stator
        DqFrame frame = ROTOR.frame(x, c);
        double vD = frame.d(u[V_R], u[V_I]);
        double vQ = frame.q(u[V_R], u[V_I]);
        double iD = iD(x, vD, vQ, c);
        double iQ = iQ(x, vD, vQ, c);
        double pE = (vD + c.get(R_A) * iD) * iD + (vQ + c.get(R_A) * iQ) * iQ;

        // Rotor
        double slip = ROTOR.slip(x, c);
        double pM = x[P_T] + c.get(T_2) / c.get(T_3) * (x[P_V] - x[P_T]) - c.get(D_T) * slip;
        dx[ROTOR.delta()] = c.omegaB() * slip;
        dx[ROTOR.omega()] = (pM - pE - c.get(ROTOR.damping()) * slip) / (2 * c.get(ROTOR.inertia()));
        dx[ROTOR.eQP()] =
                (x[E_FD] - x[ROTOR.eQP()] - (c.get(ROTOR.xD()) - c.get(ROTOR.xDP())) * iD) / c.get(ROTOR.tD0P());
        dx[ROTOR.eDP()] = ((c.get(ROTOR.xQ()) - c.get(ROTOR.xQP())) * iQ - x[ROTOR.eDP()]) / c.get(ROTOR.tQ0P());

        // Exciter
        double error = c.get(V_REF) - x[V_M] - c.get(K_F) / c.get(T_F) * (x[E_FD] - x[R_F]);
        dx[V_M] = (Math.sqrt(vD * vD + vQ * vQ) - x[V_M]) / c.get(T_R);
        dx[V_A] = limited((c.get(K_A) * error - x[V_A]) / c.get(T_A), x[V_A], c.get(V_A_MIN), c.get(V_A_MAX));
        dx[E_FD] = (x[V_A] - exciterLoad(x[E_FD], c)) / c.get(T_E);
        dx[R_F] = (x[E_FD] - x[R_F]) / c.get(T_F);

        // Governor
        dx[P_V] =
                limited((c.get(P_REF) - slip / c.get(R) - x[P_V]) / c.get(T_1), x[P_V], c.get(P_V_MIN), c.get(P_V_MAX));
        dx[P_T] = (x[P_V] - x[P_T]) / c.get(T_3);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        DqFrame frame = ROTOR.frame(x, c);
        double vD = frame.d(u[V_R], u[V_I]);
        double vQ = frame.q(u[V_R], u[V_I]);
        double iD = iD(x, vD, vQ, c);
        double iQ = iQ(x, vD, vQ, c);
        z[I_R] = frame.re(iD, iQ);
        z[I_I] = frame.im(iD, iQ);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        double slip = omega - 1;
        x[ROTOR.delta()] = Terminal.behind(u, z, c.get(R_A), c.get(ROTOR.xQ())).getArgument();
        x[ROTOR.omega()] = c.get(ROTOR.omegaS()) + slip;
        DqFrame frame = ROTOR.frame(x, c);
        double iD = frame.d(z[I_R], z[I_I]);
        double iQ = frame.q(z[I_R], z[I_I]);
        x[ROTOR.eQP()] = frame.q(u[V_R], u[V_I]) + c.get(R_A) * iQ + c.get(ROTOR.xDP()) * iD;
        x[ROTOR.eDP()] = (c.get(ROTOR.xQ()) - c.get(ROTOR.xQP())) * iQ;

        x[V_M] = Math.hypot(u[V_R], u[V_I]);
        x[E_FD] = x[ROTOR.eQP()] + (c.get(ROTOR.xD()) - c.get(ROTOR.xDP())) * iD;
        x[R_F] = x[E_FD];
        x[V_A] = exciterLoad(x[E_FD], c);
        c.supply(V_REF, x[V_M] + x[V_A] / c.get(K_A));

        double pE = u[V_R] * z[I_R] + u[V_I] * z[I_I] + c.get(R_A) * (iD * iD + iQ * iQ);
        x[P_V] = pE + (c.get(ROTOR.damping()) + c.get(D_T)) * slip;
        x[P_T] = x[P_V];
        c.supply(P_REF, x[P_V] + slip / c.get(R));
    }

    // The two stator equations, solved for the current.
    private static double iD(double[] x, double vD, double vQ, Context c) {
        return (c.get(R_A) * (x[ROTOR.eDP()] - vD) + c.get(ROTOR.xQP()) * (x[ROTOR.eQP()] - vQ)) / determinant(c);
    }

    private static double iQ(double[] x, double vD, double vQ, Context c) {
        return (c.get(R_A) * (x[ROTOR.eQP()] - vQ) - c.get(ROTOR.xDP()) * (x[ROTOR.eDP()] - vD)) / determinant(c);
    }

    private static double determinant(Context c) {
        return c.get(R_A) * c.get(R_A) + c.get(ROTOR.xDP()) * c.get(ROTOR.xQP());
    }

    /** The regulator output that holds this field voltage. */
    private static double exciterLoad(double eFd, Context c) {
        double saturation = c.get(A_EX) == 0 ? 0 : c.get(A_EX) * Math.exp(c.get(B_EX) * Math.abs(eFd));
        return (c.get(K_E) + saturation) * eFd;
    }

    /** A limit without windup: the state stops at it, and leaves as soon as its rate turns. */
    private static double limited(double rate, double value, double min, double max) {
        return Math.max((min - value) / LIMIT_TIME, Math.min(rate, (max - value) / LIMIT_TIME));
    }
}
