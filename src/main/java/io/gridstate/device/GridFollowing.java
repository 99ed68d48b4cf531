package io.gridstate.device;

/** The paper's grid-following inverter: phase-locked loop, power loops, current loop and LCL filter. */
public final class GridFollowing implements DeviceType {
    private static final DeviceSchema.Builder S = DeviceSchema.builder(
                    "gfl", "Grid-following inverter with a PLL, power and current loops and an LCL filter")
            .phasorTerminal();

    private static final Parameter OMEGA_S = S.parameter("omega_s", "pu", "Synchronous frequency", 1, 0.9, 1.1);

    private static final int THETA = S.angle("theta_pll", "PLL angle");
    private static final int OMEGA = S.speed("omega_pll", "PLL frequency");
    private static final int V_Q_PLL = S.state("v_q_pll", "pu", "Filtered q-axis voltage: the PLL's error");
    private static final int SIGMA_P = S.state("sigma_p", "pu·s", "Active-power integrator");
    private static final int SIGMA_Q = S.state("sigma_q", "pu·s", "Reactive-power integrator");
    private static final int P_M = S.state("p_m", "pu", "Filtered active power");
    private static final int Q_M = S.state("q_m", "pu", "Filtered reactive power");
    private static final CurrentLoop LOOP = CurrentLoop.declare(S);
    private static final LclFilter LCL = LclFilter.declare(S);

    private static final Parameter KP_PLL = S.parameter("kp_pll", "pu", "PLL proportional gain", 0.05, 0, 10);
    private static final Parameter KI_PLL = S.parameter("ki_pll", "1/s", "PLL integral gain", 1.42, 0, 1000);
    private static final Parameter OMEGA_LP = S.parameter("omega_lp", "rad/s", "PLL filter bandwidth", 376.99, 1, 1e5);
    private static final Parameter KP_P = S.parameter("kp_p", "pu", "Active-power proportional gain", 0.05, 0, 100);
    private static final Parameter KI_P = S.parameter("ki_p", "1/s", "Active-power integral gain", 0.6, 1e-3, 1e4);
    private static final Parameter KP_Q = S.parameter("kp_q", "pu", "Reactive-power proportional gain", 0.05, 0, 100);
    private static final Parameter KI_Q = S.parameter("ki_q", "1/s", "Reactive-power integral gain", 0.6, 1e-3, 1e4);
    private static final Parameter OMEGA_Z =
            S.parameter("omega_z", "rad/s", "Active-power filter bandwidth", 41.47, 0.01, 1e4);
    private static final Parameter OMEGA_F =
            S.parameter("omega_f", "rad/s", "Reactive-power filter bandwidth", 41.47, 0.01, 1e4);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Active power set point", -5, 5);
    private static final Parameter Q_REF = S.setPoint("q_ref", "pu", "Reactive power set point", -5, 5);

    // The current-loop integrators take the small value too: at 1e-1 the mean NIS would be 0.02, not 2.
    private static final DeviceSchema SCHEMA = S.processNoise(1e-5, THETA, LOOP.gammaQ())
            .processNoise(1e-1, LCL.iDCv(), LCL.iQ())
            .uncertain(LCL.lG(), LCL.cF(), KP_PLL)
            .build();

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        // Phase-locked loop
        dx[THETA] = c.omegaB() * (x[OMEGA] - c.get(OMEGA_S));
        dx[V_Q_PLL] = c.get(OMEGA_LP) * (x[LCL.vQ()] - x[V_Q_PLL]);
        dx[OMEGA] = c.get(KI_PLL) * x[V_Q_PLL] + c.get(KP_PLL) * dx[V_Q_PLL];

        // Power loops
        double iDRef = iDRef(x, c);
        double iQRef = iQRef(x, c);
        double passed = LOOP.passed(iDRef, iQRef, c);
        dx[P_M] = c.get(OMEGA_Z) * (LCL.p(x) - x[P_M]);
        dx[Q_M] = c.get(OMEGA_F) * (LCL.q(x) - x[Q_M]);
        dx[SIGMA_P] = c.get(P_REF) - x[P_M] + CurrentLoop.antiWindup(iDRef, passed, c.get(KI_P));
        dx[SIGMA_Q] = c.get(Q_REF) - x[Q_M] - CurrentLoop.antiWindup(iQRef, passed, c.get(KI_Q));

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
        x[THETA] = LCL.capacitorVoltage(u, z, x[OMEGA], c).getArgument();
        x[V_Q_PLL] = 0;
        LCL.steadyState(u, z, x[THETA], x[OMEGA], c, x);
        LOOP.steadyState(LCL, c, x);
        x[P_M] = LCL.p(x);
        x[Q_M] = LCL.q(x);
        x[SIGMA_P] = x[LCL.iDCv()] / c.get(KI_P);
        x[SIGMA_Q] = -x[LCL.iQCv()] / c.get(KI_Q);
        c.supply(P_REF, x[P_M]);
        c.supply(Q_REF, x[Q_M]);
    }

    @Override
    public double currentExcess(double[] x, Context c) {
        return LOOP.excess(iDRef(x, c), iQRef(x, c), c);
    }

    private static double iDRef(double[] x, Context c) {
        return c.get(KP_P) * (c.get(P_REF) - x[P_M]) + c.get(KI_P) * x[SIGMA_P];
    }

    private static double iQRef(double[] x, Context c) {
        return -c.get(KP_Q) * (c.get(Q_REF) - x[Q_M]) - c.get(KI_Q) * x[SIGMA_Q];
    }
}
