package io.gridstate.monitor.oscillation;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.device.RoundRotorMachine;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** A GENROU with an exciter, a stabilizer and a governor, none of which a session's model has. */
final class RegulatedMachine implements DeviceType {
    private static final DeviceType MACHINE = new RoundRotorMachine();
    private static final DeviceSchema.Builder S =
            DeviceSchema.builder("regulated", "Regulated GENROU").phasorTerminal();

    // The machine's states and parameters keep their places, so that its equations read them.
    static {
        S.angle("delta", "Rotor angle");
        S.speed("omega", "Rotor speed");
        MACHINE.schema().stateNames().stream().skip(2).forEach(name -> S.state(name, "pu", name));
        for (Parameter p : MACHINE.schema().parameters()) {
            S.parameter(p.name(), p.unit(), p.meaning(), p.defaultValue(), p.min(), p.max());
        }
    }

    private static final int SPEED = 1;
    private static final int FIELD = MACHINE.schema().stateNames().indexOf("e_fd");
    private static final int TURBINE = MACHINE.schema().stateNames().indexOf("p_m");
    private static final int SENSED = S.state("v_sensed", "pu", "Measured voltage");
    private static final int REDUCED = S.state("v_reduced", "pu", "Lag of the transient gain reduction");
    private static final int WASHOUT = S.state("washout", "pu", "Stabilizer's washout");
    private static final int LEAD_1 = S.state("lead_1", "pu", "Stabilizer's first stage");
    private static final int LEAD_2 = S.state("lead_2", "pu", "Stabilizer's second stage");
    private static final int VALVE = S.state("valve", "pu", "Valve or gate");

    private static final Parameter GAIN = S.parameter("gain", "pu", "Regulator gain", 50, 1, 1000);
    private static final Parameter REDUCTION = S.parameter("reduction", "pu", "Transient share of it", 1, 0, 1);
    private static final Parameter EXCITER_LAG = S.parameter("exciter_lag", "s", "Exciter", 0.1, 0.01, 2);
    private static final Parameter STABILIZER = S.parameter("stabilizer", "pu", "Stabilizer gain", 0, 0, 50);
    private static final Parameter LEAD = S.parameter("lead", "s", "Stabilizer lead", 0.2, 0, 1);
    private static final Parameter DROOP = S.parameter("droop", "pu", "Transient droop", 0.05, 0.01, 1000);
    private static final Parameter VALVE_LAG = S.parameter("valve_lag", "s", "Valve", 0.3, 0.01, 2);
    private static final Parameter TURBINE_LEAD = S.parameter("turbine_lead", "s", "Negative for water", 2, -5, 5);
    private static final Parameter TURBINE_LAG = S.parameter("turbine_lag", "s", "Turbine", 7, 0.1, 20);
    private static final Parameter P_REF = S.setPoint("p_ref", "pu", "Load reference", -5, 5);
    private static final Parameter V_REF = S.setPoint("v_ref", "pu", "Voltage reference", 0, 3);
    private static final DeviceSchema SCHEMA = S.build();

    /** A steam, gas or hydro unit with a static or a rotating exciter. Half of those with a static one are stabilized. */
    static Map<String, Double> draw(Random random) {
        Map<String, Double> p = new HashMap<>();
        int turbine = random.nextInt(3);
        boolean hydro = turbine == 0;
        p.put("H", random.nextDouble(2.5, 7));
        p.put("x_d", hydro ? random.nextDouble(0.9, 1.4) : random.nextDouble(1.5, 2.3));
        p.put("x_q", p.get("x_d") * (hydro ? 0.65 : 0.95));
        p.put("x_d_p", random.nextDouble(0.18, 0.42));
        p.put("x_q_p", Math.min(0.9 * p.get("x_q"), p.get("x_d_p") * random.nextDouble(1.3, 2.6)));
        p.put("x_pp", p.get("x_d_p") * random.nextDouble(0.6, 0.85));
        p.put("x_l", p.get("x_pp") * random.nextDouble(0.55, 0.85));
        p.put("T_d0_p", random.nextDouble(4, 10));
        p.put("T_q0_p", hydro ? random.nextDouble(0.1, 0.3) : random.nextDouble(0.4, 1.5));
        p.put("T_d0_pp", random.nextDouble(0.025, 0.06));
        p.put("T_q0_pp", random.nextDouble(0.04, 0.09));
        p.put("S_10", random.nextDouble(0.03, 0.15));
        p.put("S_12", p.get("S_10") * random.nextDouble(3, 5));

        boolean rotating = random.nextInt(3) == 0;
        p.put("gain", rotating ? random.nextDouble(20, 80) : random.nextDouble(80, 300));
        p.put("reduction", random.nextBoolean() ? 1 : random.nextDouble(0.15, 0.5));
        p.put("exciter_lag", rotating ? random.nextDouble(0.3, 0.9) : random.nextDouble(0.02, 0.08));
        p.put("stabilizer", !rotating && random.nextBoolean() ? random.nextDouble(3, 15) : 0);
        p.put("lead", random.nextDouble(0.08, 0.2));

        double water = random.nextDouble(0.8, 2);
        p.put("droop", hydro ? random.nextDouble(0.3, 0.8) : random.nextDouble(0.04, 0.06));
        p.put("valve_lag", random.nextDouble(0.15, 0.5));
        p.put("turbine_lead", hydro ? -water : turbine == 1 ? random.nextDouble(1.5, 3) : 0);
        p.put("turbine_lag", hydro ? water / 2 : turbine == 1 ? random.nextDouble(6, 10) : random.nextDouble(0.3, 1));
        return p;
    }

    @Override
    public DeviceSchema schema() {
        return SCHEMA;
    }

    @Override
    public void f(double[] x, double[] u, Context c, double[] dx) {
        double slip = x[SPEED] - 1;
        double[] driven = x.clone();
        driven[TURBINE] = lead(x[VALVE], x[TURBINE], c.get(TURBINE_LEAD) / c.get(TURBINE_LAG));
        MACHINE.f(driven, u, c, dx);
        dx[VALVE] = (c.get(P_REF) - slip / c.get(DROOP) - x[VALVE]) / c.get(VALVE_LAG);
        dx[TURBINE] = (x[VALVE] - x[TURBINE]) / c.get(TURBINE_LAG);

        double washed = slip - x[WASHOUT];
        double first = lead(washed, x[LEAD_1], c.get(LEAD) / 0.04);
        double second = lead(first, x[LEAD_2], c.get(LEAD) / 0.04);
        dx[WASHOUT] = washed / 10;
        dx[LEAD_1] = (washed - x[LEAD_1]) / 0.04;
        dx[LEAD_2] = (first - x[LEAD_2]) / 0.04;

        double error = c.get(V_REF) - x[SENSED] + c.get(STABILIZER) * second;
        dx[SENSED] = (Math.hypot(u[0], u[1]) - x[SENSED]) / 0.02;
        dx[REDUCED] = (error - x[REDUCED]) / 8;
        dx[FIELD] = (c.get(GAIN) * lead(error, x[REDUCED], c.get(REDUCTION)) - x[FIELD]) / c.get(EXCITER_LAG);
    }

    /** A lead-lag's output, from its input, its lag's state and its gain at high frequency. */
    private static double lead(double input, double lagged, double ratio) {
        return lagged + ratio * (input - lagged);
    }

    @Override
    public void h(double[] x, double[] u, Context c, double[] z) {
        MACHINE.h(x, u, c, z);
    }

    @Override
    public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
        MACHINE.steadyState(u, z, omega, c, x);
        x[SENSED] = Math.hypot(u[0], u[1]);
        x[REDUCED] = x[FIELD] / c.get(GAIN);
        x[VALVE] = x[TURBINE];
        c.supply(P_REF, x[VALVE]);
        c.supply(V_REF, x[SENSED] + x[REDUCED]);
    }
}
