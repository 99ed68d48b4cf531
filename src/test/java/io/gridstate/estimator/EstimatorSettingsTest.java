package io.gridstate.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.gridstate.device.GridFollowing;
import io.gridstate.device.GridForming;
import io.gridstate.device.RoundRotorMachine;
import io.gridstate.estimator.CovarianceSetting.ByName;
import io.gridstate.estimator.CovarianceSetting.Full;
import io.gridstate.estimator.CovarianceSetting.Scalar;
import java.util.Map;
import org.junit.jupiter.api.Test;

class EstimatorSettingsTest {
    @Test
    void namesTheFieldAndWhatWouldBeRight() {
        assertRefused(gfm().parameters(Map.of("kp", 0.1)), "parameters.kp", "did you mean `k_p`?");
        assertRefused(gfm().parameters(Map.of("l_f", 0.0)), "parameters.l_f", "from 0.001 to 2.0 pu");
        assertRefused(gfm().initialState(Map.of("theta", 0.1)), "initial.state.theta", "theta_oc");
        assertRefused(gfm().hz(0), "base.hz", "from 1.0");
        assertRefused(gfm().estimateParameters(Map.of("k_p", 0.0)), "estimateParameters.k_p.std", "must be from");
        assertRefused(
                EstimatorSettings.of(new RoundRotorMachine()).parameters(Map.of("x_l", 0.25)),
                "parameters.x_l",
                "less than `x_pp`");
    }

    @Test
    void refusesWhatIsNotACovariance() {
        assertRefused(gfm().outputNoise(new Scalar(0)), "noise.output", "positive");
        assertRefused(gfm().processNoise(new ByName(Map.of("v_oc", -1.0))), "noise.process.v_oc", "positive");
        assertRefused(gfm().inputNoise(new Full(new double[][] {{1}})), "noise.input", "2 by 2");
        assertRefused(gfm().inputNoise(new Full(new double[][] {{1, 0.5}, {0, 1}})), "noise.input", "not symmetric");
        assertRefused(gfm().inputNoise(new Full(new double[][] {{1, 2}, {2, 1}})), "noise.input", "positive definite");
    }

    @Test
    void keepsTheDefaultsOfVariancesThatAreNotNamed() {
        double[][] q = EstimatorSettings.of(new GridFollowing())
                .method(Method.SA_UKF)
                .processNoise(new ByName(Map.of("omega_pll", 3e-7)))
                .build()
                .processNoise()
                .toArray();
        assertThat(new double[] {q[0][0], q[1][1], q[8][8], q[9][9], q[0][1]})
                .containsExactly(1e-5, 3e-7, 1e-5, 0.1, 0);
    }

    private static EstimatorSettings.Builder gfm() {
        return EstimatorSettings.of(new GridForming());
    }

    private static void assertRefused(EstimatorSettings.Builder settings, String field, String advice) {
        InvalidSettingException refusal = catchThrowableOfType(InvalidSettingException.class, settings::build);
        assertThat(refusal).hasMessageContaining(advice);
        assertThat(refusal.field()).isEqualTo(field);
    }
}
