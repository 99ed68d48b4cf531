package io.gridstate.monitor.oscillation;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import java.util.Map;
import java.util.Random;

/** A current source behind a PLL, with voltage and frequency droop, as planning models have it. It is run as a `gfl`. */
final class CurrentSourceInverter implements DeviceType {
    private static final DeviceSchema.Builder S =
            DeviceSchema.builder("current-source", "Current-source inverter").phasorTerminal();
    private static final int ANGLE = S.angle("theta", "PLL angle");
    private static final int ACTIVE = S.state("i_p", "pu", "Active current");
    private static final int REACTIVE = S.state("i_q", "pu", "Reactive current");
    private static final int SLIP = S.state("slip", "pu", "Measured frequency, less nominal");
    private static final int SENSED = S.state("v_sensed", "pu", "Measured voltage");
    private static final Parameter VOLTAGE_GAIN = S.parameter("voltage_gain", "pu", "Of the droop", 0, 0, 20);
    private static final Parameter FREQUENCY_GAIN = S.parameter("frequency_gain", "pu", "Of the droop", 0, 0, 50);
    private static final Parameter LAG = S.parameter("lag", "s", "Of both measurements", 0.1, 0.01, 2);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Active power", -5, 5);
    private static final Parameter Q_REF = S.setPoint("q_ref", "pu", "Reactive power at 1 pu", -5, 5);
    private static final DeviceSchema SCHEMA = S.build();

    static Map<String, Double> draw(Random random) {
        return Map.of(
                "voltage_gain", random.nextBoolean() ? 0 : random.nextDouble(1, 5),
                "frequency_gain", random.nextBoolean() ? 0 : random.nextDouble(10, 25),
                "lag", random.nextDouble(0.03, 0.4));
    }

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        double v = Math.hypot(u[0], u[1]);
        dx[ANGLE] = 50 * (u[1] * Math.cos(x[ANGLE]) - u[0] * Math.sin(x[ANGLE]));
        dx[SLIP] = (dx[ANGLE] / c.omegaB() - x[SLIP]) / c.get(LAG);
        dx[SENSED] = (v - x[SENSED]) / c.get(LAG);
        dx[ACTIVE] = ((c.get(P_REF) - c.get(FREQUENCY_GAIN) * x[SLIP]) / v - x[ACTIVE]) / 0.02;
        dx[REACTIVE] = ((c.get(Q_REF) - c.get(VOLTAGE_GAIN) * (x[SENSED] - 1)) / v - x[REACTIVE]) / 0.02;
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        z[0] = x[ACTIVE] * Math.cos(x[ANGLE]) + x[REACTIVE] * Math.sin(x[ANGLE]);
        z[1] = x[ACTIVE] * Math.sin(x[ANGLE]) - x[REACTIVE] * Math.cos(x[ANGLE]);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        double v = Math.hypot(u[0], u[1]);
        x[ANGLE] = Math.atan2(u[1], u[0]);
        x[SENSED] = v;
        x[ACTIVE] = (u[0] * z[0] + u[1] * z[1]) / v;
        x[REACTIVE] = (u[1] * z[0] - u[0] * z[1]) / v;
        c.supply(P_REF, x[ACTIVE] * v);
        c.supply(Q_REF, x[REACTIVE] * v + c.get(VOLTAGE_GAIN) * (v - 1));
    }
}
