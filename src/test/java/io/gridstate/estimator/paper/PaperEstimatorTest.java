package io.gridstate.estimator.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.device.GridForming;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.InvalidSettingException;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.ReferenceCase;
import io.gridstate.estimator.Status;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.filter.DivergenceException;
import io.gridstate.filter.PlainSaUkf;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class PaperEstimatorTest {
    private static final double NAN = Double.NaN;
    private static final double[] V = {1, 0};
    private static final double[] I = {0.8, -0.1};
    private static final double[] MISSING = {NAN, NAN};
    private static final double[] UNSENT = {NAN, NAN, NAN};

    private final Estimator gfm = Estimators.of(
            EstimatorSettings.of(new GridForming()).method(Method.SA_UKF).build());

    @ParameterizedTest
    @ValueSource(
            strings = {
                "smib-sa-ukf-25",
                "smib-rk4-ukf-45",
                "smib-be-ukf-25",
                "gfm-sa-ukf-30",
                "gfm-sa-ukf-uneven",
                "gfm-rk4-ukf-2400",
                "gfm-be-ukf-30",
                "gfl-sa-ukf-60",
                "gfl-rk4-ukf-2400",
                "gfl-be-ukf-60",
                "sm-sa-ukf-30",
                "sm-rk4-ukf-120",
                "sm-be-ukf-30"
            })
    void matchesTheIndependentImplementationWithAProperCovariance(String name) {
        ReferenceCase reference = ReferenceCase.load("oracle/" + name);
        List<Estimate> estimates =
                reference.run(Estimators.of(reference.settings().build()));
        JsonNode expected = reference.json().get("expected");
        for (int k = 1; k < estimates.size(); k++) {
            Estimate estimate = estimates.get(k);
            assertAgrees(
                    estimate,
                    ReferenceCase.array(expected.get("state").get(k)),
                    ReferenceCase.array(expected.get("variance").get(k)),
                    expected.get("nis").get(k).asDouble());
            var factor = new CholeskyDecomposition(MatrixUtils.createRealMatrix(estimate.covariance()), 0, 0);
            assertThat(factor.getDeterminant()).isPositive();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"smib-sa-ukf-25", "gfm-sa-ukf-uneven", "gfl-sa-ukf-60", "sm-sa-ukf-30"})
    void matchesThePaperWrittenOutPlainly(String name) {
        ReferenceCase reference = ReferenceCase.load("oracle/" + name);
        List<Estimate> estimates =
                reference.run(Estimators.of(reference.settings().build()));
        PlainSaUkf plain = PlainSaUkf.of(reference.settings().build());
        for (int k = 1; k < estimates.size(); k++) {
            double nis = reference.step(plain, k);
            double[][] p = plain.covariance();
            double[] variance = new double[p.length];
            Arrays.setAll(variance, i -> p[i][i]);
            assertAgrees(estimates.get(k), plain.mean(), variance, nis);
        }
    }

    @Test
    void saysWhyRungeKuttaFailsOnAnInverterAtPmuRates() {
        ReferenceCase reference = ReferenceCase.load("oracle/gfl-sa-ukf-60");
        Estimator rk4 =
                Estimators.of(reference.settings().method(Method.RK4_UKF).build());
        assertThatThrownBy(() -> reference.run(rk4))
                .isInstanceOf(DivergenceException.class)
                .hasMessageMatching(".*(has grown|positive definite).*");
    }

    @Test
    void waitsForAFrameThatItCanStartFrom() {
        EstimatorState state = gfm.newState();
        assertThat(gfm.step(state, 0, V, MISSING, UNSENT, false).status()).isEqualTo(Status.WAITING);
        assertThat(gfm.step(state, 0.02, new double[2], new double[2], UNSENT, false)
                        .state())
                .isEmpty();
        assertThat(gfm.parameters(state)).doesNotContainKey("p_ref");

        assertThat(gfm.step(state, 0.02, V, I, UNSENT, false).status()).isEqualTo(Status.INITIAL);
        assertThat(gfm.parameters(state).get("p_ref")).isCloseTo(0.8 + 0.01 * 0.65, within(1e-12));
        assertThat(gfm.step(state, 0.02, V, I, UNSENT, false).nis()).isLessThan(0.01);
    }

    @Test
    void predictsThroughAMissingMeasurement() {
        EstimatorState state = gfm.newState();
        gfm.step(state, 0, V, I, UNSENT, false);
        Estimate corrected = gfm.step(state.copy(), 0.02, V, I, UNSENT, false);
        for (Estimate predicted : List.of(
                gfm.step(state.copy(), 0.02, V, MISSING, UNSENT, false),
                gfm.step(state.copy(), 0.02, MISSING, I, UNSENT, false))) {
            assertThat(predicted.status()).isEqualTo(Status.PREDICTED);
            assertThat(predicted.nis()).isNaN();
            assertThat(predicted.variance()[0]).isGreaterThan(corrected.variance()[0]);
        }
    }

    @Test
    void startsAnewAtTheFirstWholeFrameAfterALongGap() {
        double[] otherLoad = {0.5, 0.1};
        EstimatorState state = gfm.newState();
        gfm.step(state, 0, V, I, UNSENT, false);
        gfm.step(state, 0.02, V, I, UNSENT, false);

        assertThat(gfm.step(state, 3600, V, MISSING, UNSENT, false).status()).isEqualTo(Status.WAITING);
        state = gfm.restore(state.toArrays());
        Estimate restarted = gfm.step(state, 0.02, V, otherLoad, UNSENT, false);

        Estimate initial = gfm.step(gfm.newState(), 0, V, otherLoad, UNSENT, false);
        assertThat(restarted.status()).isEqualTo(Status.RESTARTED);
        assertThat(restarted.state()).isEqualTo(initial.state());
        assertThat(restarted.variance()).isEqualTo(initial.variance());
        assertThat(gfm.step(state, 0.02, V, otherLoad, UNSENT, false).nis()).isLessThan(0.01);
    }

    @Test
    void movesTheDroopStatesAtOnceWhenASetPointSteps() {
        EstimatorState state = gfm.newState();
        gfm.step(state, 0, V, I, new double[] {0.8065, NAN, NAN}, false);
        double before = gfm.step(state.copy(), 0.02, V, MISSING, UNSENT, false).state()[1];
        double after = gfm.step(state, 0.02, V, MISSING, new double[] {0.9065, NAN, NAN}, false)
                .state()[1];
        assertThat(after - before).isCloseTo(0.1 * 0.1, within(1e-12));
        assertThatThrownBy(() -> gfm.step(state, 0.02, V, I, new double[] {800, NAN, NAN}, false))
                .isInstanceOf(InvalidSettingException.class)
                .hasMessageContaining("p_ref");
    }

    @Test
    void goesOnIdenticallyFromItsArrays() {
        EstimatorState state = gfm.newState();
        gfm.step(state, 0, V, I, UNSENT, false);
        gfm.step(state, 0.02, V, new double[] {0.81, -0.1}, UNSENT, false);
        EstimatorState restored = gfm.restore(state.toArrays());
        assertThat(gfm.step(restored, 0.02, V, I, UNSENT, true))
                .usingRecursiveComparison()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(gfm.step(state, 0.02, V, I, UNSENT, true));
        assertThatThrownBy(() -> gfm.restore(Map.of("mean", new double[2]))).hasMessageContaining("13 finite numbers");
    }

    private static void assertAgrees(Estimate estimate, double[] state, double[] variance, double nis) {
        for (int i = 0; i < state.length; i++) {
            assertThat(estimate.state()[i]).isCloseTo(state[i], within(1e-4 * Math.sqrt(variance[i])));
            assertThat(estimate.variance()[i]).isCloseTo(variance[i], within(1e-4 * variance[i]));
        }
        assertThat(estimate.nis()).isCloseTo(nis, within(1e-4 * (1 + nis)));
    }
}
