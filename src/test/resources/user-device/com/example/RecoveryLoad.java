package com.example;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;

/** A load that acts as an impedance just after a voltage step, and then recovers to constant power. */
public final class RecoveryLoad implements DeviceType {
    private static final DeviceSchema.Builder S = DeviceSchema.builder("recovery-load", "Exponential recovery load");

    private static final int V = S.input("v", "pu", "Voltage magnitude");
    private static final int P = S.output("p", "pu", "Active power drawn");
    private static final int P_R = S.state("p_r", "pu", "Power recovered");
    private static final Parameter T_P = S.parameter("T_p", "s", "Recovery time constant", 1, 0.01, 1000);
    private static final Parameter P_0 = S.setPoint("p_0", "pu", "Power drawn in the steady state", 0, 10);

    private static final DeviceSchema SCHEMA = S.build();

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        dx[P_R] = (c.get(P_0) * (1 - u[V] * u[V]) - x[P_R]) / c.get(T_P);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        z[P] = x[P_R] + c.get(P_0) * u[V] * u[V];
    }
}
