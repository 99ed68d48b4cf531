package io.gridstate.device;

/** What both machine models share: the rotor's two states, and its main-field and transient data. */
record Rotor(
        int delta,
        int omega,
        int eQP,
        int eDP,
        Parameter omegaS,
        Parameter inertia,
        Parameter damping,
        Parameter xD,
        Parameter xQ,
        Parameter xDP,
        Parameter xQP,
        Parameter tD0P,
        Parameter tQ0P) {

    static Rotor declare(DeviceSchema.Builder s, double defaultDamping) {
        Rotor rotor = new Rotor(
                s.angle("delta", "Rotor angle"),
                s.speed("omega", "Rotor speed"),
                s.state("e_q_p", "pu", "Transient voltage, q axis", 1),
                s.state("e_d_p", "pu", "Transient voltage, d axis"),
                s.parameter("omega_s", "pu", "Synchronous speed", 1, 0.9, 1.1),
                s.parameter("H", "s", "Inertia constant", 5, 0.1, 1000),
                s.parameter("D", "pu", "Damping", defaultDamping, 0, 100),
                s.parameter("x_d", "pu", "Synchronous reactance, d axis", 1.8, 0.01, 10),
                s.parameter("x_q", "pu", "Synchronous reactance, q axis", 1.7, 0.01, 10),
                s.parameter("x_d_p", "pu", "Transient reactance, d axis", 0.3, 0.005, 5),
                s.parameter("x_q_p", "pu", "Transient reactance, q axis", 0.55, 0.005, 5),
                s.parameter("T_d0_p", "s", "Transient open-circuit time constant, d axis", 8, 0.01, 100),
                s.parameter("T_q0_p", "s", "Transient open-circuit time constant, q axis", 0.4, 0.001, 100));
        s.requireAtMost(rotor.xDP, rotor.xD).requireAtMost(rotor.xQP, rotor.xQ);
        return rotor;
    }

    /** The rotor angle is that of the q axis. */
    DqFrame frame(double[] x, Context c) {
        return c.frame(x[delta] - Math.PI / 2);
    }

    double slip(double[] x, Context c) {
        return x[omega] - c.get(omegaS);
    }
}
