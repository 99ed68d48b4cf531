package io.gridstate.monitor;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.GridFollowing;
import io.gridstate.device.Parameter;

/**
 * A grid-following inverter with momentary cessation: below 0.85 pu its current limit closes, which also empties its
 * power loops, so it comes back over some seconds. The estimator is not told.
 */
final class CeasingInverter implements DeviceType {
    static final double CEASES_BELOW = 0.85;

    private final GridFollowing inverter = new GridFollowing();
    private final Parameter limit = inverter.schema().parameter("i_max").orElseThrow();

    @Override
    public DeviceSchema schema() {
        return inverter.schema();
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        double usual = c.get(limit);
        c.set(limit, Math.max(0.001, 40 * (Math.hypot(u[0], u[1]) - CEASES_BELOW)));
        inverter.f(x, u, c, dx);
        c.set(limit, usual);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        inverter.h(x, u, c, z);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        inverter.steadyState(u, z, omega, c, x);
    }
}
