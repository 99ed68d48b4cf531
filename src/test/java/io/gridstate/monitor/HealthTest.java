package io.gridstate.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.device.GridForming;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.Status;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.Health.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The monitor's verdicts on innovations that the test makes up, for a {@code gfm} at rest. */
class HealthTest {
    private static final Estimator ESTIMATOR = Estimators.of(
            EstimatorSettings.of(new GridForming()).method(Method.SA_UKF).build());

    private final Random random = new Random(1);
    private int frame;

    @Test
    void aMismatchNamesTheTestThatFailed() {
        Monitor biased = Monitor.of(ESTIMATOR);
        feed(biased, 5, 0.9, 0.4);
        Monitor large = Monitor.of(ESTIMATOR);
        feed(large, 5, 0, 2);

        assertThat(biased.health().message()).contains("keep to one side").doesNotContain("NIS");
        assertThat(large.health().message()).contains("mean NIS reached").doesNotContain("one side");
    }

    @Test
    void aRecordingIsJudgedWholeAndASessionByItsLatestFrames() {
        Monitor session = Monitor.of(ESTIMATOR);
        Monitor recording = Monitor.forRecording(ESTIMATOR);
        for (Monitor monitor : List.of(session, recording)) {
            frame = 0;
            assertThat(feed(monitor, 5, 0, 1)).isTrue();
            assertThat(feed(monitor, 3, 0, 3)).isFalse();
            assertThat(feed(monitor, 30, 0, 1)).isTrue();
        }

        assertThat(session.health().verdict()).isEqualTo(Verdict.HEALTHY);
        assertThat(recording.health().verdict()).isEqualTo(Verdict.INCONSISTENT);
        assertThat(recording.health().message()).containsPattern("From t = [45]");
    }

    @Test
    void anHourDoesNotMakeAHarmlessDepartureAFailure() {
        Monitor monitor = Monitor.forRecording(ESTIMATOR);

        feed(monitor, 3600, 0.05, 1.02);

        assertThat(monitor.health().verdict()).isEqualTo(Verdict.HEALTHY);
        assertThat(monitor.health().message()).contains("no disturbance", "defaults");
    }

    /** Returns whether the last estimate is usable. */
    private boolean feed(Monitor monitor, int seconds, double mean, double deviation) {
        double[] state = ESTIMATOR.settings().device().schema().typicalState();
        double[] variance = new double[state.length];
        Arrays.fill(variance, 1e-6);
        boolean usable = false;
        for (int end = frame + 30 * seconds; frame < end; frame++) {
            double[] white = {random.nextGaussian(mean, deviation), random.nextGaussian(mean, deviation)};
            double nis = white[0] * white[0] + white[1] * white[1];
            usable = monitor.observe(
                    new Timestamp(Math.round(frame * 1e9 / 30), Timestamp.Form.SECONDS, Double.toString(frame / 30.0)),
                    1 / 30.0,
                    new double[] {1, 0},
                    new double[] {0.8, 0},
                    new double[0],
                    new Estimate(Status.OK, state, variance, null, white, white, nis, Double.NaN, null, false));
        }
        return usable;
    }
}
