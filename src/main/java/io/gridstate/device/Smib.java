package io.gridstate.device;

/** The paper's toy case: a virtual synchronous machine on an infinite bus, made stiff by its power filter. */
public final class Smib implements DeviceType {
    private static final DeviceSchema.Builder S =
            DeviceSchema.builder("smib", "Virtual synchronous machine on an infinite bus");

    private static final int V_G = S.input("v_g", "pu", "Voltage magnitude of the infinite bus");
    private static final int P = S.output("p", "pu", "Active power");

    private static final int DELTA = S.angle("delta", "Virtual rotor angle against the bus");
    private static final int OMEGA = S.speed("omega", "Virtual frequency");
    private static final int P_F = S.state("p_f", "pu", "Filtered active power");

    private static final Parameter OMEGA_S = S.parameter("omega_s", "pu", "Synchronous speed", 1, 0.9, 1.1);
    private static final Parameter H = S.parameter("H", "s", "Virtual inertia constant", 3.5, 0.01, 100);
    private static final Parameter D = S.parameter("D", "pu", "Virtual damping", 10, 0, 1000);
    private static final Parameter V_S = S.parameter("v_s", "pu", "Internal voltage magnitude", 1.1, 0.1, 3);
    private static final Parameter X = S.parameter("x", "pu", "Coupling reactance", 0.6, 0.01, 10);
    private static final Parameter TAU_P =
            S.parameter("tau_p", "s", "Time constant of the power filter", 0.01, 1e-5, 10);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Active power set point", 0.8, -5, 5);

    private static final DeviceSchema SCHEMA = S.processNoise(1e-6, DELTA, P_F)
            .initialVariance(1e-4)
            .uncertain(H, X)
            .build();

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        double slip = x[OMEGA] - c.get(OMEGA_S);
        dx[DELTA] = c.omegaB() * slip;
        dx[OMEGA] = (c.get(P_REF) - x[P_F] - c.get(D) * slip) / c.get(H);
        dx[P_F] = (power(x, u, c) - x[P_F]) / c.get(TAU_P);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        z[P] = power(x, u, c);
    }

    /** Beyond the pull-out power there is no steady state, and delta is NaN. */
    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        x[DELTA] = Math.asin(z[P] * c.get(X) / (c.get(V_S) * u[V_G]));
        x[OMEGA] = c.get(OMEGA_S);
        x[P_F] = z[P];
        c.supply(P_REF, z[P]);
    }

    private static double power(double[] x, double[] u, Context c) {
        return c.get(V_S) * u[V_G] / c.get(X) * Math.sin(x[DELTA]);
    }
}
