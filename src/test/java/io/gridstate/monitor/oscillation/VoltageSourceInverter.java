package io.gridstate.monitor.oscillation;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import java.util.Map;
import java.util.Random;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/** A voltage with droop behind a reactance, without inner loops or filter. It is run as a `gfm`, and has its names. */
final class VoltageSourceInverter implements DeviceType {
    private static final DeviceSchema.Builder S =
            DeviceSchema.builder("voltage-source", "Voltage-source inverter").phasorTerminal();
    private static final int ANGLE = S.angle("theta", "Of the inner voltage");
    private static final int SPEED = S.speed("omega", "Its frequency");
    private static final int MAGNITUDE = S.state("e", "pu", "Its magnitude");
    private static final Parameter K_P = S.parameter("k_p", "pu", "Active-power droop", 0.05, 0, 1);
    private static final Parameter K_Q = S.parameter("k_q", "pu", "Reactive-power droop", 0.05, 0, 1);
    private static final Parameter OMEGA_Z = S.parameter("omega_z", "rad/s", "Active-power filter", 10, 0, 100);
    private static final Parameter OMEGA_F = S.parameter("omega_f", "rad/s", "Reactive-power filter", 10, 0, 100);
    private static final Parameter L_V = S.parameter("l_v", "pu", "Virtual inductance", 0.1, 0, 1);
    private static final Parameter L_G = S.parameter("l_g", "pu", "Grid-side inductance", 0.1, 0, 1);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Active power", -5, 5);
    private static final Parameter V_REF = S.setPoint("v_ref", "pu", "Voltage at no reactive power", 0, 3);
    private static final DeviceSchema SCHEMA = S.build();

    /** From a virtual machine with seconds of inertia to a plain droop. */
    static Map<String, Double> draw(Random random) {
        return Map.of(
                "k_p", random.nextDouble(0.02, 0.1),
                "k_q", random.nextDouble(0.04, 0.2),
                "omega_z", Math.pow(30, random.nextDouble()),
                "omega_f", random.nextDouble(10, 40),
                "l_v", random.nextDouble(0.05, 0.25),
                "l_g", random.nextDouble(0.1, 0.25));
    }

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        double[] i = new double[2];
        h(x, u, c, i);
        dx[ANGLE] = c.omegaB() * (x[SPEED] - 1);
        dx[SPEED] = c.get(OMEGA_Z) * (c.get(K_P) * (c.get(P_REF) - u[0] * i[0] - u[1] * i[1]) + 1 - x[SPEED]);
        dx[MAGNITUDE] = c.get(OMEGA_F) * (c.get(V_REF) - c.get(K_Q) * (u[1] * i[0] - u[0] * i[1]) - x[MAGNITUDE]);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        Complex i = ComplexUtils.polar2Complex(x[MAGNITUDE], x[ANGLE])
                .subtract(new Complex(u[0], u[1]))
                .divide(impedance(c));
        z[0] = i.getReal();
        z[1] = i.getImaginary();
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        Complex inner = new Complex(z[0], z[1]).multiply(impedance(c)).add(new Complex(u[0], u[1]));
        x[ANGLE] = inner.getArgument();
        x[SPEED] = 1;
        x[MAGNITUDE] = inner.norm();
        c.supply(P_REF, u[0] * z[0] + u[1] * z[1]);
        c.supply(V_REF, x[MAGNITUDE] + c.get(K_Q) * (u[1] * z[0] - u[0] * z[1]));
    }

    private static Complex impedance(Context c) {
        return new Complex(0.01, c.get(L_V) + c.get(L_G));
    }
}
