package io.gridstate.accuracy.machine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/**
 * A seeded generating unit on a two-machine grid, with equations of its own: GENROU or the simpler sixth-order model of
 * Anderson and Fouad, armature resistance, speed voltages, and an exciter, a stabiliser and a governor that the filter
 * is not told about. It shares no code with the product.
 */
final class RandomUnit {
    enum Event {
        CLOSE_FAULT,
        FAR_FAULT,
        LINE_TRIP,
        GENERATION_LOSS,
        FORCED_EXCITER,
        FORCED_GOVERNOR
    }

    private static final double STEP = 1 / 960.0;
    private static final double SECONDS = 12;
    private static final double STEP_UP = 0.12;
    private static final int DELTA = 0, SLIP = 1, E_Q = 2, E_D = 3, FLUX_D = 4, FLUX_Q = 5, FIELD = 6, REDUCTION = 7;
    private static final int WASHOUT = 8, VALVE = 9, TURBINE = 10, GRID_ANGLE = 11, GRID_SLIP = 12, SIZE = 13;

    private final Random random;
    private final Event event;
    private final boolean sixthOrder;
    private final boolean speedVoltages;
    private final double hz, inertia, xD, xQ, xDP, xQP, xPP, xL, rA, tD, tQ, tDD, tQQ, s10, s12;
    private final double gain, reduction, exciterLag, ceiling, stabiliser;
    private final double droop, valveLag, turbineLag, fastShare;
    private final double line, gridInertia, start, duration, size, forcedHz;
    private final double[] x = new double[SIZE];
    private double gridVoltage;
    private double restingField;
    private double restingVoltage;
    private double restingPower;
    private double restingOutput;
    private Complex voltage;
    private Complex current;
    private double mechanicalPower;

    private RandomUnit(Event event, long seed) {
        this.event = event;
        random = new Random(new SplittableRandom(seed * 1009 + event.name().hashCode()).nextLong());
        sixthOrder = random.nextInt(3) == 0;
        speedVoltages = random.nextInt(3) == 0;
        hz = random.nextBoolean() ? 50 : 60;
        inertia = draw(2.5, 7);
        xD = draw(1.2, 2.2);
        xQ = xD * draw(0.9, 0.98);
        xPP = draw(0.13, 0.35);
        xDP = xPP * draw(1.2, 1.7);
        xQP = Math.min(xDP * draw(1.1, 2.2), 0.8 * xQ);
        xL = xPP * draw(0.5, 0.8);
        rA = random.nextBoolean() ? 0 : draw(0.001, 0.004);
        tD = draw(4.5, 9);
        tQ = draw(0.4, 1.8);
        tDD = draw(0.03, 0.07);
        tQQ = draw(0.035, 0.1);
        s10 = sixthOrder || random.nextBoolean() ? 0 : draw(0.03, 0.15);
        s12 = s10 * draw(3, 5);
        boolean staticExciter = random.nextBoolean();
        gain = staticExciter ? draw(100, 250) : draw(20, 50);
        reduction = staticExciter ? draw(0.1, 0.4) : 1;
        exciterLag = staticExciter ? draw(0.02, 0.1) : draw(0.3, 0.8);
        ceiling = draw(4, 7);
        stabiliser = staticExciter && random.nextBoolean() ? draw(3, 15) : 0;
        droop = random.nextInt(5) == 0 ? Double.POSITIVE_INFINITY : draw(0.04, 0.06);
        int turbine = random.nextInt(3); // Reheat steam, gas, hydro.
        valveLag = turbine == 2 ? draw(3, 6) : draw(0.1, 0.5);
        turbineLag = turbine == 0 ? draw(2, 8) : turbine == 1 ? draw(0.1, 0.4) : draw(0.5, 1);
        fastShare = turbine == 0 ? draw(0.25, 0.5) : turbine == 1 ? draw(0, 0.4) : -2;
        line = draw(0.08, 0.3);
        gridInertia = draw(30, 200);
        start = draw(1, 2);
        duration = draw(0.05, 0.12);
        size = draw(0, 1);
        forcedHz = draw(0.3, 1.5);
        rest(new Complex(draw(0.98, 1.05)), draw(0.3, 0.85), draw(0, 0.3));
    }

    /** A unit that slips a pole, or swings ever more, is drawn again. */
    static MachineTrace simulate(Event event, long seed) {
        for (long attempt = seed; ; attempt += 1_000_003) {
            MachineTrace trace = new RandomUnit(event, attempt).run(event.name().toLowerCase(Locale.ROOT) + "-" + seed);
            double[] speed = trace.truth().get("omega");
            var last = Arrays.stream(speed, speed.length * 5 / 6, speed.length).summaryStatistics();
            if (last.getMax() - last.getMin() < 0.006 && Math.abs(last.getAverage() - 1) < 0.02) {
                return trace;
            }
        }
    }

    /** Close faults twice as often as each other event. */
    static List<MachineTrace> simulateEach(long firstSeed, int seeds) {
        List<MachineTrace> traces = new ArrayList<>();
        for (long seed = firstSeed; seed < firstSeed + seeds; seed++) {
            traces.add(simulate(Event.CLOSE_FAULT, -1 - seed));
            for (Event event : Event.values()) {
                traces.add(simulate(event, seed));
            }
        }
        return traces;
    }

    private MachineTrace run(String name) {
        int rows = (int) (SECONDS / STEP) / 2;
        double[][] columns = new double[8][rows];
        for (int k = 0; k < 2 * rows; k++) {
            double[] rates = rates(x, k * STEP);
            double[] row = {
                k * STEP,
                voltage.getReal(),
                voltage.getImaginary(),
                current.getReal(),
                current.getImaginary(),
                x[DELTA],
                1 + x[SLIP],
                mechanicalPower
            };
            for (int c = 0; k % 2 == 0 && c < row.length; c++) {
                columns[c][k / 2] = row[c];
            }
            double[] middle = new double[SIZE];
            Arrays.setAll(middle, i -> x[i] + STEP / 2 * rates[i]);
            double[] midpointRates = rates(middle, (k + 0.5) * STEP);
            Arrays.setAll(x, i -> x[i] + STEP * midpointRates[i]);
        }
        Map<String, Double> parameters = new HashMap<>(
                Map.of("H", inertia, "x_d", xD, "x_q", xQ, "x_d_p", xDP, "x_q_p", xQP, "x_pp", xPP, "x_l", xL));
        parameters.putAll(Map.of("T_d0_p", tD, "T_q0_p", tQ, "T_d0_pp", tDD, "T_q0_pp", tQQ, "S_10", s10, "S_12", s12));
        return new MachineTrace(
                name,
                event == Event.CLOSE_FAULT,
                hz,
                parameters,
                columns[0],
                List.of(columns[1], columns[2], columns[3], columns[4]),
                Map.of("delta", columns[5], "omega", columns[6], "p_m", columns[7]));
    }

    private void rest(Complex v, double p, double q) {
        Complex i = new Complex(p, -q).divide(v);
        Complex inner = v.add(new Complex(rA, xPP).multiply(i));
        double s = saturation(inner.norm());
        x[DELTA] = v.add(new Complex(rA, xPP + (xQ - xPP) / (1 + s * (xQ - xL) / (xD - xL))).multiply(i))
                .getArgument();
        Complex toRotor = ComplexUtils.polar2Complex(1, Math.PI / 2 - x[DELTA]);
        double iD = i.multiply(toRotor).getReal(), iQ = i.multiply(toRotor).getImaginary();
        double psiQ = inner.multiply(toRotor).getReal(),
                psiD = inner.multiply(toRotor).getImaginary();
        x[E_Q] = psiD + (xDP - xPP) * iD;
        x[E_D] = psiQ - (xQP - xPP) * iQ;
        x[FLUX_D] = sixthOrder ? psiD : x[E_Q] - (xDP - xL) * iD;
        x[FLUX_Q] = sixthOrder ? psiQ : x[E_D] + (xQP - xL) * iQ;
        restingField = x[FIELD] = x[E_Q] + (xD - xDP) * iD + s * psiD;
        restingPower = psiQ * iD + psiD * iQ;
        restingOutput = p;
        restingVoltage = v.norm();
        Complex grid = v.subtract(new Complex(0, STEP_UP + line).multiply(i));
        gridVoltage = grid.norm();
        x[GRID_ANGLE] = grid.getArgument();
    }

    private double[] rates(double[] y, double t) {
        double a = xDP - xL, b = xQP - xL;
        double psiD = sixthOrder ? y[FLUX_D] : y[FLUX_D] + (xPP - xL) * (y[E_Q] - y[FLUX_D]) / a;
        double psiQ = sixthOrder ? y[FLUX_Q] : y[FLUX_Q] + (xPP - xL) * (y[E_D] - y[FLUX_Q]) / b;
        Complex toGrid = ComplexUtils.polar2Complex(1, y[DELTA] - Math.PI / 2);
        solveNetwork(
                new Complex(psiQ, psiD).multiply(toGrid).multiply(speedVoltages ? 1 + y[SLIP] : 1), y[GRID_ANGLE], t);
        double iD = current.divide(toGrid).getReal(),
                iQ = current.divide(toGrid).getImaginary();

        double[] dy = new double[SIZE];
        if (sixthOrder) {
            dy[E_Q] = (y[FIELD] - y[E_Q] - (xD - xDP) * iD) / tD;
            dy[E_D] = (-y[E_D] + (xQ - xQP) * iQ) / tQ;
            dy[FLUX_D] = (y[E_Q] - psiD - (xDP - xPP) * iD) / tDD;
            dy[FLUX_Q] = (y[E_D] - psiQ + (xQP - xPP) * iQ) / tQQ;
        } else {
            double s = saturation(Math.hypot(psiD, psiQ));
            double rhoD = y[E_Q] - y[FLUX_D] - a * iD, rhoQ = y[E_D] - y[FLUX_Q] + b * iQ;
            dy[E_Q] = (y[FIELD] - y[E_Q] - (xD - xDP) * (iD + (xDP - xPP) * rhoD / (a * a)) - s * psiD) / tD;
            dy[E_D] = (-y[E_D] + (xQ - xQP) * (iQ - (xQP - xPP) * rhoQ / (b * b)) - s * psiQ * (xQ - xL) / (xD - xL))
                    / tQ;
            dy[FLUX_D] = rhoD / tDD;
            dy[FLUX_Q] = rhoQ / tQQ;
        }
        double wave = t > start ? Math.sin(2 * Math.PI * forcedHz * (t - start)) : 0;
        dy[WASHOUT] = (y[SLIP] - y[WASHOUT]) / 3;
        double error = restingVoltage - voltage.norm() + clamp(stabiliser * (y[SLIP] - y[WASHOUT]), -0.05, 0.05);
        dy[REDUCTION] = (error - y[REDUCTION]) / 10;
        double wanted = restingField
                + gain * (y[REDUCTION] + reduction * (error - y[REDUCTION]))
                + (event == Event.FORCED_EXCITER ? (0.5 + 1.5 * size) * wave : 0);
        dy[FIELD] = (clamp(wanted, -3, ceiling) - y[FIELD]) / exciterLag;

        dy[VALVE] = (clamp(-y[SLIP] / droop, -restingPower, 1.05 - restingPower) - y[VALVE]) / valveLag;
        dy[TURBINE] = (y[VALVE] - y[TURBINE]) / turbineLag;
        mechanicalPower = restingPower
                + y[TURBINE]
                + fastShare * (y[VALVE] - y[TURBINE])
                + (event == Event.FORCED_GOVERNOR ? (0.01 + 0.04 * size) * Math.tanh(2 * wave) : 0);
        double torque = sixthOrder ? mechanicalPower : mechanicalPower / (1 + y[SLIP]);
        dy[SLIP] = (torque - psiQ * iD - psiD * iQ) / (2 * inertia);
        dy[DELTA] = 2 * Math.PI * hz * y[SLIP];

        double lost = event == Event.GENERATION_LOSS && t > start ? (0.3 + size) * gridInertia / 100 : 0;
        double received = voltage.multiply(current.conjugate()).getReal() - restingOutput;
        dy[GRID_SLIP] = (received - lost - 2 * gridInertia * y[GRID_SLIP]) / (2 * gridInertia);
        dy[GRID_ANGLE] = 2 * Math.PI * hz * y[GRID_SLIP];
        return dy;
    }

    /** The unit, its step-up transformer, the bus that is faulted, and a line to the grid. */
    private void solveNetwork(Complex inner, double gridAngle, double t) {
        boolean faulted = t > start && t < start + duration;
        double shunt = !faulted
                ? 0
                : event == Event.CLOSE_FAULT
                        ? (1 + 6 * size) / line
                        : event == Event.FAR_FAULT ? (0.1 + 0.4 * size) / line : 0;
        double reactance = line * (event == Event.LINE_TRIP && t > start ? 1.2 + 0.4 * size : 1);
        double shift = event == Event.GENERATION_LOSS && t > start ? -0.02 - 0.04 * size : 0;
        Complex grid = ComplexUtils.polar2Complex(gridVoltage / (1 + shunt * reactance), gridAngle + shift);
        current = inner.subtract(grid).divide(new Complex(rA, xPP + STEP_UP + reactance / (1 + shunt * reactance)));
        voltage = inner.subtract(new Complex(rA, xPP).multiply(current));
    }

    /** Exponential, where the filter's is quadratic through the same two points. */
    private double saturation(double flux) {
        return s10 == 0 ? 0 : s10 * Math.pow(flux, Math.log(s12 / s10) / Math.log(1.2));
    }

    private double draw(double low, double high) {
        return random.nextDouble(low, high);
    }

    private static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }
}
