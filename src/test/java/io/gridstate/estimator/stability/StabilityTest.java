package io.gridstate.estimator.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceCatalogue;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StabilityTest {
    @ParameterizedTest
    @CsvSource({"gfm, -652.5, 6327.4, 2155", "gfl, -616.2, 6044.7, 2059", "smib, -101.77, 0, 37"})
    void theFastestModeSetsTheLowestRate(String type, double re, double im, long rate) {
        Stability stability = Stability.of(settings(type).build(), Map.of());

        Complex fastest = stability.modes().get(0).eigenvalue();
        assertThat(fastest.getReal()).isCloseTo(re, within(0.05));
        assertThat(fastest.getImaginary()).isCloseTo(im, within(0.05));
        assertThat(stability.rk4MinFrameRate()).isEqualTo(rate);
        assertThat(stability.rk4IsStable((double) rate)).isTrue();
        assertThat(stability.rk4Growth((double) rate)).isLessThanOrEqualTo(1);
        assertThat(stability.rk4IsStable(rate - 1.0)).isFalse();
        assertThat(stability.rk4Growth(rate - 1.0)).isGreaterThan(1);
    }

    @Test
    void theSingleMachineSwingsInItsRotorAndIsStiffInItsFilter() {
        Stability stability = Stability.of(settings("smib").build(), Map.of());

        Mode swing = stability.modes().get(1);
        assertThat(swing.eigenvalue().getReal()).isCloseTo(-0.546, within(5e-4));
        assertThat(swing.hz()).isCloseTo(13.20 / (2 * Math.PI), within(1e-3));
        assertThat(swing.dampingRatio()).isCloseTo(0.0413, within(1e-4));
        assertThat(swing.mainStates()).extracting(Mode.Share::state).containsExactlyInAnyOrder("delta", "omega");
        assertThat(stability.modes().get(0).mainStates())
                .extracting(Mode.Share::state)
                .containsExactly("p_f");
        assertThat(stability.stiffnessRatio().orElseThrow()).isCloseTo(101.77 / 0.546, within(0.3));
    }

    @Test
    void theSetPointOrTheGivenPowerMovesTheOperatingPoint() {
        Stability bySetPoint =
                Stability.of(settings("smib").parameters(Map.of("p_ref", 1.5)).build(), Map.of());
        Stability byPower = Stability.of(settings("smib").build(), Map.of("p", 1.5));

        double delta = Math.asin(1.5 * 0.6 / 1.1);
        assertThat(bySetPoint.point().state().get("delta")).isCloseTo(delta, within(1e-8));
        assertThat(byPower.point().state().get("delta")).isCloseTo(delta, within(1e-8));
    }

    @Test
    void aPointBeyondTheDevicesLimitsIsRefused() {
        assertThatThrownBy(() -> Stability.of(settings("smib").build(), Map.of("p", 3.0)))
                .hasMessageContaining("cannot rest");
        EstimatorSettings limited =
                settings("gfl").parameters(Map.of("i_max", 0.5)).build();
        assertThatThrownBy(() -> Stability.of(limited, Map.of("i_r", 0.8))).hasMessageContaining("cannot rest");
        assertThat(Stability.of(limited, Map.of()).point().signals()).containsEntry("i_r", 0.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"smib", "gfm", "gfl", "sm", "genrou"})
    void eigenvaluesAddUpToTheTraceWhateverTheParameters(String type) {
        Random random = new Random(1);
        for (int trial = 0; trial < 100; trial++) {
            Map<String, Double> parameters = new HashMap<>();
            for (Parameter p : settings(type).build().device().schema().parameters()) {
                if (!p.isSetPoint() && !p.name().matches("omega_(s|ref)|x_.*")) {
                    double value = p.defaultValue() * Math.exp(random.nextGaussian());
                    parameters.put(p.name(), Math.max(p.min(), Math.min(p.max(), value)));
                }
            }
            parameters.computeIfPresent("x", (name, x) -> 0.1);
            Stability stability =
                    Stability.of(settings(type).parameters(parameters).build(), Map.of());

            double trace =
                    MatrixUtils.createRealMatrix(stability.point().jacobian()).getTrace();
            assertThat(stability.eigenvalues())
                    .hasSize(stability.point().state().size());
            assertThat(stability.eigenvalues().stream()
                            .mapToDouble(Complex::getReal)
                            .sum())
                    .isCloseTo(trace, within(1e-7 * Math.abs(trace)));
            assertThat(stability.modes())
                    .allSatisfy(mode -> assertThat(mode.mainStates()).isNotEmpty());
        }
    }

    @Test
    void aUsersOwnTypeNeedsNothingButItsEquations() {
        Stability stability = Stability.of(EstimatorSettings.of(new Lag()).build(), Map.of());

        assertThat(stability.point().signals().get("y")).isCloseTo(2, within(1e-8));
        assertThat(stability.eigenvalues().get(0).getReal()).isCloseTo(-1000, within(1e-4));
        assertThat(stability.rk4MinFrameRate()).isEqualTo(360);
    }

    @Test
    void aDefectiveMatrixStillHasItsModes() {
        List<Mode> modes = Mode.of(new double[][] {{-5, 1}, {0, -5}}, List.of("a", "b"));

        assertThat(modes).extracting(mode -> mode.eigenvalue().getReal()).containsExactly(-5.0, -5.0);
    }

    @Test
    void theRegionMeetsTheAxesWhereTheTextbooksSay() {
        assertThat(Rk4Region.longestStep(new Complex(-1, 0))).isCloseTo(2.7853, within(1e-4));
        assertThat(Rk4Region.longestStep(Complex.I)).isCloseTo(Math.sqrt(8), within(1e-9));
        assertThat(Rk4Region.boundary())
                .allSatisfy(z -> assertThat(Rk4Region.growth(z)).isCloseTo(1, within(1e-9)));
    }

    @Test
    void onlyRk4HasALimitToWarnOf() {
        Rk4Limit limit =
                Rk4Limit.of(settings("smib").method(Method.RK4_UKF).build()).orElseThrow();

        assertThat(limit.notice().orElseThrow()).contains("37 frames a second");
        assertThat(limit.warning(1 / 35.0).orElseThrow()).contains("35.00 a second", "37 a second");
        assertThat(limit.warning(1 / 45.0)).isEmpty();
        assertThat(Rk4Limit.of(settings("smib").method(Method.SA_UKF).build())).isEmpty();
    }

    private static EstimatorSettings.Builder settings(String type) {
        return EstimatorSettings.of(DeviceCatalogue.load().find(type).orElseThrow());
    }

    private static final class Lag implements DeviceType {
        private static final DeviceSchema.Builder S = DeviceSchema.builder("lag", "A gain of two behind a lag");
        private static final int U = S.input("u", "pu", "Input");
        private static final int Y = S.output("y", "pu", "Output");
        private static final int X = S.state("x", "pu", "State");
        private static final DeviceSchema SCHEMA = S.build();

        @Override
        public DeviceSchema schema() {
            return SCHEMA;
        }

        @Override
        public void f(double[] x, double[] u, Context c, double[] dx) {
            dx[X] = 1000 * (2 * u[U] - x[X]);
        }

        @Override
        public void h(double[] x, double[] u, Context c, double[] z) {
            z[Y] = x[X];
        }
    }
}
