package io.gridstate.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SteadyStateTest {
    private static final List<DeviceType> TYPES =
            List.of(new GridForming(), new GridFollowing(), new TwoAxisMachine(), new RoundRotorMachine());
    private static final Map<String, Double> LESS_USUAL = Map.of(
            "r_v", 0.03, "r_a", 0.01, "D", 1.5, "D_t", 0.2, "S_10", 0.11, "S_12", 0.39, "A_ex", 0.01, "B_ex", 1.1);
    private static final double[] V = {1, 0};
    private static final double[] I = {0.8, -0.1};

    @Property(tries = 100, seed = "6")
    void everyDeviceRestsAtAnyOperatingPointAndFrequency(@ForAll long seed) {
        Random random = new Random(seed);
        double[] u = polar(random.nextDouble(0.9, 1.1), random.nextDouble(-3, 3));
        double[] z = polar(random.nextDouble(0, 1), Math.atan2(u[1], u[0]) + random.nextDouble(-0.5, 0.3));
        double omega = random.nextDouble(0.98, 1.02);
        for (DeviceType type : TYPES) {
            Context c = new Context(type.schema(), 50, LESS_USUAL);
            double[] x = rest(type, u, z, omega, c);
            double[] expected = new double[x.length];
            expected[0] = c.omegaB() * (omega - 1);
            assertThat(rate(type, x, u, c)).as(type.schema().name()).containsExactly(expected, within(1e-9));
            double[] output = new double[2];
            type.h(x, u, c, output);
            assertThat(output).containsExactly(z, within(1e-12));
        }
    }

    @Example
    void theNumericalSearchFindsWhatTheClosedFormsGive() {
        for (DeviceType type : TYPES) {
            Context c = new Context(type.schema(), 60);
            double[] found = new double[type.schema().states().size()];
            NumericSteadyState.solve(type, V, I, 1.01, c, found);
            assertThat(found)
                    .as(type.schema().name())
                    .containsExactly(rest(type, V, I, 1.01, new Context(type.schema(), 60)), within(1e-7));
            assertThat(rate(type, found, V, c)[1]).isCloseTo(0, within(1e-7));
        }
    }

    @Example
    void eitherVoltageSetPointOfAGridFormerCompletesTheOther() {
        GridForming gfm = new GridForming();
        for (Map<String, Double> given : List.of(Map.of("q_ref", 0.0), Map.of("v_ref", 1.0))) {
            Context c = new Context(gfm.schema(), 60, given);
            assertThat(rate(gfm, rest(gfm, V, I, 1, c), V, c)).containsExactly(new double[13], within(1e-9));
            given.forEach((name, value) -> assertThat(
                            c.get(gfm.schema().parameter(name).orElseThrow()))
                    .isEqualTo(value));
        }
    }

    @Example
    void saturationPassesThroughItsTwoPoints() {
        RoundRotorMachine genrou = new RoundRotorMachine();
        Context c = new Context(genrou.schema(), 60, LESS_USUAL);
        int field = genrou.schema().stateNames().indexOf("e_fd");
        assertThat(rest(genrou, new double[] {1, 0}, new double[2], 1, c)[field])
                .isCloseTo(1.11, within(1e-12));
        assertThat(rest(genrou, new double[] {1.2, 0}, new double[2], 1, c)[field])
                .isCloseTo(1.2 * 1.39, within(1e-12));
        assertThat(rest(genrou, new double[] {0.5, 0}, new double[2], 1, c)[field])
                .isCloseTo(0.5, within(1e-12));
    }

    @Example
    void aRegulatorStopsAtItsCeilingAndLeavesItAtOnce() {
        TwoAxisMachine sm = new TwoAxisMachine();
        Context c = new Context(sm.schema(), 60, Map.of("v_a_max", 3.0));
        double[] x = rest(sm, V, I, 1, c);
        int regulator = sm.schema().stateNames().indexOf("v_a");
        int measured = sm.schema().stateNames().indexOf("v_m");
        x[regulator] = 3;
        x[measured] = 0.5;
        assertThat(rate(sm, x, V, c)[regulator]).isZero();
        x[measured] = 1.1;
        assertThat(rate(sm, x, V, c)[regulator]).isNegative();
    }

    private static double[] rest(DeviceType type, double[] u, double[] z, double omega, Context c) {
        double[] x = new double[type.schema().states().size()];
        type.steadyState(u, z, omega, c, x);
        return x;
    }

    private static double[] rate(DeviceType type, double[] x, double[] u, Context c) {
        double[] dx = new double[x.length];
        type.f(x, u, c, dx);
        return dx;
    }

    private static double[] polar(double magnitude, double angle) {
        return new double[] {magnitude * Math.cos(angle), magnitude * Math.sin(angle)};
    }
}
