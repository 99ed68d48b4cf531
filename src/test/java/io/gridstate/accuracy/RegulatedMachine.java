package io.gridstate.accuracy;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.RoundRotorMachine;

/** A GENROU with a fast exciter and a governor that the estimator is not told about. One instance serves one run. */
final class RegulatedMachine implements DeviceType {
    private final RoundRotorMachine machine = new RoundRotorMachine();
    private final int speed = machine.schema().speedState().orElseThrow();
    private final int field = machine.schema().stateNames().indexOf("e_fd");
    private final int power = machine.schema().stateNames().indexOf("p_m");
    private final double gain;
    private double restingField;
    private double restingPower;
    private double restingVoltage;

    RegulatedMachine(double gain) {
        this.gain = gain;
    }

    @Override
    public DeviceSchema schema() {
        return machine.schema();
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        machine.f(x, u, c, dx);
        double wanted = restingField + gain * (restingVoltage - Math.hypot(u[0], u[1]));
        dx[field] = (Math.max(0, Math.min(5, wanted)) - x[field]) / 0.3;
        dx[power] = restingPower - (x[speed] - 1) / 0.05 - x[power];
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        machine.h(x, u, c, z);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        machine.steadyState(u, z, omega, c, x);
        restingField = x[field];
        restingPower = x[power];
        restingVoltage = Math.hypot(u[0], u[1]);
    }
}
