package io.gridstate.study;

import static io.gridstate.study.Event.LASTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.GridForming;
import io.gridstate.device.RoundRotorMachine;
import io.gridstate.device.TwoAxisMachine;
import io.gridstate.estimator.stability.Mode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;

class ScenarioTest {
    private static final Scenario GRID = Scenario.ieee39();

    @Test
    void otherParametersAndTypesStartAtRestOnTheSamePowerFlow() {
        Run plain = GRID.run(new double[] {0});
        Run changed = GRID.withParameters("G9", Map.of("l_g", 0.15, "k_p", 0.05))
                .withDevice("G1", new RoundRotorMachine(), Map.of())
                .withDevice("G2", new TwoAxisMachine(), Map.of("r_a", 0.01))
                .run(new double[] {0, 0.5});

        for (Trace trace : changed.traces()) {
            assertThat(trace.states()[1]).containsExactly(trace.states()[0], within(1e-6));
            assertThat(trace.instant().outputs()[1])
                    .containsExactly(plain.trace(trace.name()).instant().outputs()[0], within(1e-6));
        }
        assertThat(changed.trace("G9").initialSetPoints().get("v_ref"))
                .isLessThan(plain.trace("G9").initialSetPoints().get("v_ref") - 0.005);
    }

    @Test
    void aLargerRatingCarriesTheSameMegawatts() {
        double[] plain = GRID.trace("G1", new double[] {0}).instant().outputs()[0];
        Trace larger = GRID.withRating("G1", 12_000).trace("G1", new double[] {0, 0.5});

        assertThat(larger.instant().outputs()[1])
                .containsExactly(new double[] {plain[0] / 10, plain[1] / 10}, within(1e-6));
    }

    @Test
    void aCoarseRunFollowsASlowSwing() {
        Scenario forced = Scenario.smib().withEvents(new Event.ForcedOscillation("G1", "p_ref", 0.05, 1, 0, LASTING));
        double[] times = {5};

        assertThat(forced.run(times, Scenario.Accuracy.COARSE).trace("G1").states()[0])
                .containsExactly(forced.run(times).trace("G1").states()[0], within(1e-4));
    }

    @Test
    void aFrameOnASwitchingInstantSeesTheNewVoltageAndTheOldState() {
        Trace trace = GRID.withEvents(Scenario.PAPER_FAULT)
                .run(new double[] {0.5 - 1e-8, 15 / 30.0, 0.5 + 1e-8, 0.6 - 1e-8, 18 / 30.0, 0.6 + 1e-8})
                .trace("G9");

        double[][] v = trace.instant().inputs();
        for (int on : new int[] {1, 4}) {
            assertThat(v[on]).containsExactly(v[on + 1], within(1e-4));
            assertThat(Math.abs(v[on][1] - v[on - 1][1])).isGreaterThan(0.1);
            assertThat(trace.states()[on]).containsExactly(trace.states()[on - 1], within(1e-5));
        }
    }

    @Test
    void aLoadStepIsSharedByDroop() {
        Trace trace = GRID.withEvents(new Event.LoadStep(16, 300, 0, 0, LASTING))
                .run(new double[] {15})
                .trace("G9");

        double[] x = trace.states()[0];
        double power = x[5] * x[7] + x[6] * x[8];
        assertThat(x[1]).isLessThan(0.999);
        assertThat(x[1] - 1).isCloseTo(0.1 * (trace.parameters().get("p_ref") - power), within(2e-5));
    }

    @Test
    void aLineTripPushesTheAngleOutUntilTheLineReturns() {
        Run run = GRID.withEvents(new Event.LineTrip(29, 26, 0.1, 5)).run(new double[] {0, 5, 20});

        double[] far = run.trace("G9").state("theta_oc");
        double[] near = run.trace("G1").state("delta");
        assertThat(far[1] - near[1]).isGreaterThan(far[0] - near[0] + 0.05);
        assertThat(far[2] - near[2]).isCloseTo(far[0] - near[0], within(0.01));
    }

    @Test
    void aSetPointStepMovesTheDroopAtOnceAndThePowerInTheEnd() {
        Run run = GRID.withEvents(
                        new Event.SetPointStep("G9", "p_ref", 0.1, 0.1, LASTING),
                        new Event.SetPointStep("G10", "p_ref", 0.2, 0.1, LASTING))
                .run(new double[] {0, 0.1, 10});

        assertThat(run.trace("G9").state("omega_oc")[1]).isCloseTo(1.01, within(1e-8));
        Trace gfl = run.trace("G10");
        assertThat(gfl.setPoints()[1][0] - gfl.setPoints()[0][0]).isCloseTo(0.2, within(1e-12));
        assertThat(gfl.state("p_m")[2]).isCloseTo(gfl.setPoints()[2][0], within(2e-3));
    }

    @Test
    void aForcedOscillationIsTheLimitOfManySmallSteps() {
        Scenario bus = Scenario.infiniteBus(new GridForming(), new double[] {1, 0}, new double[] {0.8, -0.1});
        List<Event> stairs = IntStream.range(0, 250)
                .<Event>mapToObj(k -> new Event.SetPointStep(
                        "G1",
                        "p_ref",
                        0.05 * (Math.sin(2 * Math.PI * (k + 1) / 500) - Math.sin(2 * Math.PI * k / 500)),
                        (k + 0.5) / 500,
                        LASTING))
                .toList();
        double[] times = Scenario.frames(0, 10, 0.5);

        double[] forced = bus.withEvents(new Event.ForcedOscillation("G1", "p_ref", 0.05, 1, 0, LASTING))
                .run(times)
                .trace("G1")
                .state("theta_oc");

        assertThat(Math.abs(forced[5] - forced[0])).isGreaterThan(0.05);
        assertThat(forced)
                .containsExactly(bus.withEvents(stairs).run(times).trace("G1").state("theta_oc"), within(1e-4));
    }

    @Test
    void aTrippedDeviceCarriesNoCurrentAndTakesUpItsLoadAgain() {
        for (String device : List.of("G1", "G9", "G10")) {
            Trace trace = GRID.withEvents(new Event.DeviceTrip(device, 0.1, 0.4))
                    .run(new double[] {0, 0.3, 0.5, 8})
                    .trace(device);

            assertThat(trace.online()).containsExactly(true, false, true, true);
            assertThat(trace.instant().outputs()[1]).containsExactly(0, 0);
            assertThat(trace.instant().outputs()[2]).containsExactly(new double[2], within(1e-9));
            assertThat(power(trace, 3)).isGreaterThan(0.6 * power(trace, 0));
        }
    }

    @Test
    void loadNoiseFollowsItsSeed() {
        double[] times = Scenario.frames(0, 30, 1);
        double[] first = GRID.withLoadNoise(0.01, 1).run(times).trace("G1").state("omega");

        assertThat(new DescriptiveStatistics(first).getStandardDeviation()).isBetween(1e-6, 1e-3);
        assertThat(GRID.withLoadNoise(0.01, 1).run(times).trace("G1").state("omega"))
                .isEqualTo(first);
        assertThat(GRID.withLoadNoise(0.01, 2).run(times).trace("G1").state("omega"))
                .isNotEqualTo(first);
    }

    @Test
    void theWindowIsATriangleOfTwoCycles() {
        double[] times = {0, 0.5 - 1 / 60.0, 0.5 - 1 / 120.0, 0.5, 0.5 + 1 / 120.0, 0.525};
        Trace trace = Scenario.smib().withEvents(Scenario.PAPER_DIP).run(times).trace("G1");

        double[] voltage = Arrays.stream(new Meter(0, true).measure(trace, 0).inputs())
                .mapToDouble(u -> u[0])
                .toArray();

        assertThat(voltage).containsExactly(new double[] {1, 1, 0.975, 0.9, 0.825, 0.8}, within(1e-9));
    }

    @Test
    void noiseHasItsSizeAndFollowsItsSeed() {
        Trace trace = Scenario.smib().run(Scenario.frames(0, 2000, 2)).trace("G1");
        Meter meter = new Meter(0.003, false);

        var power =
                new DescriptiveStatistics(Arrays.stream(meter.measure(trace, 7).outputs())
                        .mapToDouble(z -> z[0])
                        .toArray());

        assertThat(power.getMean()).isCloseTo(0.8, within(2e-4));
        assertThat(power.getStandardDeviation()).isCloseTo(0.003, within(1.5e-4));
        assertThat(meter.measure(trace, 7).inputs())
                .isDeepEqualTo(meter.measure(trace, 7).inputs())
                .isNotEqualTo(meter.measure(trace, 8).inputs());
    }

    @Test
    void theWholeSystemIsStableAndFreeToTurn() {
        List<Mode> modes = GRID.linearize().modes();

        assertThat(modes.stream().filter(mode -> mode.hz() > 0.5 && mode.hz() < 2))
                .as("eight devices that form the grid swing against each other in seven ways")
                .hasSize(7);
        assertThat(modes.get(modes.size() - 1).eigenvalue().norm()).isZero();
        assertThat(modes).noneMatch(Mode::grows);
    }

    @Test
    void aSystemThatRunsAwayIsRefused() {
        Scenario unstable =
                GRID.withParameters("G9", Map.of("kp_c", 0.0, "ki_v", 5000.0)).withEvents(Scenario.PAPER_FAULT);

        assertThatThrownBy(() -> unstable.run(Scenario.frames(0, 30, 3)))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining("unstable");
    }

    @Test
    void whatCannotBeSimulatedIsRefusedByName() {
        assertThatThrownBy(() -> GRID.withEvents(new Event.Fault(40, 0, 0.05, 0.5, 0.1)))
                .hasMessage("`events[0].bus` is 40, but must be from 1 to 39");
        assertThatThrownBy(() -> GRID.withEvents(new Event.LineTrip(1, 3, 0, 1)))
                .hasMessageContaining("go to [2, 39]");
        assertThatThrownBy(() -> GRID.withEvents(new Event.LineTrip(1, 2, 0, 1), new Event.LineTrip(1, 39, 0.5, 1)))
                .hasMessageContaining("`events[1]`: opening this branch would split the grid");
        assertThatThrownBy(() -> GRID.withEvents(new Event.SetPointStep("G9", "pref", 0.1, 0, 1)))
                .hasMessageContaining("did you mean `p_ref`?");
        assertThatThrownBy(() -> GRID.withEvents(Scenario.PAPER_DIP)).hasMessageContaining("use a fault");
        assertThatThrownBy(() -> Scenario.smib().withEvents(Scenario.PAPER_FAULT))
                .hasMessageContaining("use a voltage dip");
        assertThatThrownBy(() -> GRID.withParameters("G9", Map.of("p_ref", 0.5)))
                .hasMessageContaining("follows from the initial power flow");
        assertThatThrownBy(() -> GRID.withParameters("G9", Map.of("i_max", 0.5)).run(new double[] {0}))
                .hasMessageContaining("G9 cannot rest");
    }

    @Test
    void aTypeThatTheNetworkCannotSolveForIsRefused() {
        DeviceType bent = new DeviceType() {
            private final DeviceType inverter = new GridForming();

            @Override
            public DeviceSchema schema() {
                return inverter.schema();
            }

            @Override
            public void f(double[] x, double[] u, Context c, double[] dx) {
                inverter.f(x, u, c, dx);
            }

            @Override
            public void h(double[] x, double[] u, Context c, double[] z) {
                inverter.h(x, u, c, z);
                z[0] += 0.01 * Math.hypot(u[0], u[1]);
            }

            @Override
            public void steadyState(double[] u, double[] z, double omega, Context c, double[] x) {
                inverter.steadyState(u, z, omega, c, x);
            }
        };

        assertThatThrownBy(() -> GRID.withDevice("G9", bent, Map.of()).run(new double[] {0}))
                .hasMessageContaining("not affine");
    }

    private static double power(Trace trace, int frame) {
        double[] v = trace.instant().inputs()[frame];
        double[] i = trace.instant().outputs()[frame];
        return v[0] * i[0] + v[1] * i[1];
    }
}
