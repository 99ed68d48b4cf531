package io.gridstate.device;

import static io.gridstate.device.Terminal.I_I;
import static io.gridstate.device.Terminal.I_R;
import static io.gridstate.device.Terminal.V_I;
import static io.gridstate.device.Terminal.V_R;

/**
 * GENROU, with the parameters of a PSS/E record. It needs no exciter or governor model: the field voltage and the
 * mechanical power are states that only process noise moves.
 */
public final class RoundRotorMachine implements DeviceType {
    private static final DeviceSchema.Builder S = DeviceSchema.builder(
                    "genrou", "Round-rotor machine with saturation; field voltage and mechanical power are estimated")
            .phasorTerminal();

    private static final Rotor ROTOR = Rotor.declare(S, 0);
    private static final int PSI_KD = S.state("psi_kd", "pu", "Damper flux, d axis", 1);
    private static final int PSI_KQ = S.state("psi_kq", "pu", "Damper flux, q axis");
    private static final int E_FD = S.driven("e_fd", "pu", "Field voltage", 2);
    private static final int P_M = S.driven("p_m", "pu", "Mechanical power", 0);

    private static final Parameter X_PP = S.parameter("x_pp", "pu", "Subtransient reactance", 0.25, 0.002, 5);
    private static final Parameter X_L = S.parameter("x_l", "pu", "Leakage reactance", 0.2, 0, 5);
    private static final Parameter T_D0_PP =
            S.parameter("T_d0_pp", "s", "Subtransient open-circuit time constant, d axis", 0.03, 1e-3, 10);
    private static final Parameter T_Q0_PP =
            S.parameter("T_q0_pp", "s", "Subtransient open-circuit time constant, q axis", 0.05, 1e-3, 10);
    private static final Parameter S_10 = S.parameter("S_10", "pu", "Saturation at a flux of 1.0 pu", 0, 0, 2);
    private static final Parameter S_12 = S.parameter("S_12", "pu", "Saturation at a flux of 1.2 pu", 0, 0, 5);

    private static final DeviceSchema SCHEMA = S.requireLess(X_L, X_PP)
            .requireAtMost(X_PP, ROTOR.xDP())
            .requireAtMost(X_PP, ROTOR.xQP())
            .requireAtMost(S_10, S_12)
            .processNoise(1e-6, ROTOR.delta(), PSI_KQ)
            .processNoise(1, E_FD, E_FD)
            .processNoise(0.01, P_M, P_M)
            .adaptiveNoise(5e-4, P_M)
            // A static exciter reaches its ceiling on a dip of a few percent. A governor answers far more gently,
            // but may itself be the cause of a swing that no switching explains.
            .motionNoise(E_FD, 1000, 5e4, 50)
            .motionNoise(P_M, 0.1, 0.008, 0.2)
            // Simulators, and real rotors, differ most in their damper circuits.
            .motionNoise(PSI_KD, 5e-3, 5e-3, 0.05)
            .motionNoise(PSI_KQ, 5e-3, 5e-3, 0.05)
            .motionNoise(ROTOR.eDP(), 1e-4, 1e-4, 1e-3)
            .uncertain(ROTOR.inertia(), ROTOR.xD(), ROTOR.xQ(), ROTOR.xDP(), ROTOR.xQP(), X_PP)
            // An error in x_d is one in the field voltage, and one in x_q a slightly different rotor.
            .confounded(ROTOR.xD(), ROTOR.xQ())
            .build();

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        double xD = c.get(ROTOR.xD()), xQ = c.get(ROTOR.xQ());
        double xDP = c.get(ROTOR.xDP()), xQP = c.get(ROTOR.xQP());
        double xPP = c.get(X_PP);
        double a = xDP - c.get(X_L);
        double b = xQP - c.get(X_L);

        // Stator
        DqFrame frame = ROTOR.frame(x, c);
        double vD = frame.d(u[V_R], u[V_I]);
        double vQ = frame.q(u[V_R], u[V_I]);
        double psiD = psiD(x, c);
        double psiQ = psiQ(x, c);
        double iD = (psiD - vQ) / xPP;
        double iQ = (vD - psiQ) / xPP;

        // Dampers and field
        double rhoD = x[ROTOR.eQP()] - x[PSI_KD] - a * iD;
        double rhoQ = x[ROTOR.eDP()] - x[PSI_KQ] + b * iQ;
        double s = saturation(Math.sqrt(psiD * psiD + psiQ * psiQ), c);
        dx[PSI_KD] = rhoD / c.get(T_D0_PP);
        dx[PSI_KQ] = rhoQ / c.get(T_Q0_PP);
        dx[ROTOR.eQP()] = (x[E_FD] - x[ROTOR.eQP()] - (xD - xDP) * (iD + (xDP - xPP) * rhoD / (a * a)) - s * psiD)
                / c.get(ROTOR.tD0P());
        dx[ROTOR.eDP()] = (-x[ROTOR.eDP()] + (xQ - xQP) * (iQ - (xQP - xPP) * rhoQ / (b * b)) - s * psiQ * qShare(c))
                / c.get(ROTOR.tQ0P());

        // Shaft
        double omega = x[ROTOR.omega()];
        double torque = (x[P_M] - c.get(ROTOR.damping()) * (omega - 1)) / omega;
        dx[ROTOR.delta()] = c.omegaB() * ROTOR.slip(x, c);
        dx[ROTOR.omega()] = (torque - vD * iD - vQ * iQ) / (2 * c.get(ROTOR.inertia()));
        dx[E_FD] = 0;
        dx[P_M] = 0;
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        DqFrame frame = ROTOR.frame(x, c);
        double iD = (psiD(x, c) - frame.q(u[V_R], u[V_I])) / c.get(X_PP);
        double iQ = (frame.d(u[V_R], u[V_I]) - psiQ(x, c)) / c.get(X_PP);
        z[I_R] = frame.re(iD, iQ);
        z[I_I] = frame.im(iD, iQ);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        // The flux's magnitude needs no angle, so the saturated q-axis reactance is known before the rotor's position.
        double xPP = c.get(X_PP);
        double s = saturation(Terminal.behind(u, z, 0, xPP).norm(), c);
        double xQSaturated = xPP + (c.get(ROTOR.xQ()) - xPP) / (1 + s * qShare(c));
        x[ROTOR.delta()] = Terminal.behind(u, z, 0, xQSaturated).getArgument();
        x[ROTOR.omega()] = c.get(ROTOR.omegaS()) + omega - 1;

        DqFrame frame = ROTOR.frame(x, c);
        double iD = frame.d(z[I_R], z[I_I]);
        double iQ = frame.q(z[I_R], z[I_I]);
        double vD = frame.d(u[V_R], u[V_I]);
        double vQ = frame.q(u[V_R], u[V_I]);
        x[ROTOR.eQP()] = vQ + c.get(ROTOR.xDP()) * iD;
        x[ROTOR.eDP()] = vD - c.get(ROTOR.xQP()) * iQ;
        x[PSI_KD] = vQ + c.get(X_L) * iD;
        x[PSI_KQ] = vD - c.get(X_L) * iQ;
        x[E_FD] = vQ + c.get(ROTOR.xD()) * iD + s * (vQ + xPP * iD);
        x[P_M] = x[ROTOR.omega()] * (vD * iD + vQ * iQ) + c.get(ROTOR.damping()) * (x[ROTOR.omega()] - 1);
    }

    private static double psiD(double[] x, Context c) {
        return x[PSI_KD]
                + (c.get(X_PP) - c.get(X_L)) * (x[ROTOR.eQP()] - x[PSI_KD]) / (c.get(ROTOR.xDP()) - c.get(X_L));
    }

    private static double psiQ(double[] x, Context c) {
        return x[PSI_KQ]
                + (c.get(X_PP) - c.get(X_L)) * (x[ROTOR.eDP()] - x[PSI_KQ]) / (c.get(ROTOR.xQP()) - c.get(X_L));
    }

    private static double qShare(Context c) {
        return (c.get(ROTOR.xQ()) - c.get(X_L)) / (c.get(ROTOR.xD()) - c.get(X_L));
    }

    /** S = B·(ψ − A)²/ψ. Since √(S·ψ) is a straight line through the two given points, A and B need not be found. */
    private static double saturation(double psi, Context c) {
        double atOne = Math.sqrt(c.get(S_10));
        double root = atOne + (Math.sqrt(1.2 * c.get(S_12)) - atOne) * (psi - 1) / 0.2;
        return root > 0 && psi > 0 ? root * root / psi : 0;
    }
}
