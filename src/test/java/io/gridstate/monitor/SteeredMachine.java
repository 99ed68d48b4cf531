package io.gridstate.monitor;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.device.RoundRotorMachine;

/** A GENROU with an exciter and a governor whose set points can be forced. The estimator is told of neither. */
final class SteeredMachine implements DeviceType {
    static final DeviceType ESTIMATED_AS = new RoundRotorMachine();

    private static final DeviceSchema PLAIN = ESTIMATED_AS.schema();
    private static final int SPEED = PLAIN.speedState().orElseThrow();
    private static final int FIELD = PLAIN.stateNames().indexOf("e_fd");
    private static final int POWER = PLAIN.stateNames().indexOf("p_m");
    private static final double GAIN = 20;

    private static final DeviceSchema.Builder S = copyOfPlain();
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Load reference", -5, 5);
    private static final Parameter V_REF = S.setPoint("v_ref", "pu", "Voltage reference", 0, 3);
    private static final DeviceSchema SCHEMA = S.build();

    /** States and parameters keep their places, so that the plain machine's equations read them. */
    private static DeviceSchema.Builder copyOfPlain() {
        DeviceSchema.Builder s =
                DeviceSchema.builder("steered", "Steered GENROU").phasorTerminal();
        for (int i = 0; i < PLAIN.states().size(); i++) {
            String name = PLAIN.stateNames().get(i);
            var unused = PLAIN.isAngle(i)
                    ? s.angle(name, name)
                    : i == SPEED ? s.speed(name, name) : s.state(name, "pu", name);
        }
        PLAIN.parameters()
                .forEach(p -> s.parameter(p.name(), p.unit(), p.meaning(), p.defaultValue(), p.min(), p.max()));
        return s;
    }

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        ESTIMATED_AS.f(x, u, c, dx);
        double wanted = GAIN * (c.get(V_REF) - Math.hypot(u[0], u[1]));
        dx[FIELD] = (Math.max(-2, Math.min(6, wanted)) - x[FIELD]) / 0.1;
        dx[POWER] = (c.get(P_REF) - (x[SPEED] - 1) / 0.05 - x[POWER]) / 0.3;
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        ESTIMATED_AS.h(x, u, c, z);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        ESTIMATED_AS.steadyState(u, z, omega, c, x);
        c.supply(P_REF, x[POWER]);
        c.supply(V_REF, Math.hypot(u[0], u[1]) + x[FIELD] / GAIN);
    }
}
