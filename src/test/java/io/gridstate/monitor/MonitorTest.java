package io.gridstate.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gridstate.device.GridForming;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.Status;
import io.gridstate.monitor.Health.Verdict;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.event.EventKind;
import io.gridstate.study.Meter;
import io.gridstate.study.Scenario;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class MonitorTest {
    /** An inverter at rest, at 30 fps. */
    private static Recording steady(double seconds, double noise, double stated) {
        Recording recording = new Recording(new GridForming(), stated);
        Random random = new Random(1);
        for (double t : Scenario.frames(0, 30, seconds)) {
            recording.add(
                    t,
                    Arrays.stream(new double[] {1.02, 0.07, 0.81, 0.03})
                            .map(value -> value + noise * random.nextGaussian())
                            .toArray());
        }
        return recording;
    }

    @Test
    void neitherBatchesNorSnapshotsNorDiscardedCopiesChangeWhatItSays() {
        Trace truth = EventCause.FAULT.maker.cases(0.02, 0).get(3).truth();
        Recording recording = Recording.of(truth, new Meter(0.001, false), 1)
                .spoil(1, 1.01, frame -> frame[2] += 0.5)
                .spoil(2, 2.3, frame -> frame[0] = Double.NaN)
                .spoil(8, 11, frame -> frame[2] *= 1.2);
        Monitor whole = recording.watched();

        Estimator estimator = recording.estimator();
        EstimatorState state = estimator.newState();
        Monitor monitor = Monitor.of(estimator);
        Map<Long, DeviceEvent> told = new TreeMap<>();
        Random random = new Random(1);
        for (int from = 0, to; from < recording.frames.size(); from = to) {
            to = Math.min(recording.frames.size(), from + random.nextInt(1, 4));
            recording.feed(estimator, state.copy(), monitor.copy(), from, Math.min(recording.frames.size(), to + 5));
            monitor = Monitor.restore(estimator, monitor.save()).copy();
            recording.feed(estimator, state, monitor, from, to);
            monitor.endBatch().forEach(event -> told.put(event.id(), event));
        }

        assertThat(whole.eventsAfter(0))
                .extracting(DeviceEvent::kind)
                .contains(EventKind.BAD_SAMPLE, EventKind.DROPPED_SENSOR, EventKind.GRID_DISTURBANCE);
        assertThat(List.copyOf(told.values())).isEqualTo(whole.endBatch());
        assertThat(monitor.health()).isEqualTo(whole.health());
        assertThat(monitor.save()).usingRecursiveComparison().isEqualTo(whole.save());
    }

    @Test
    void aBatchReportsEveryEventAndTheLogKeepsTheLatest() {
        Recording recording = steady(122, 0.001, 0.001);
        for (int second = 1; second <= 120; second++) {
            recording.spoil(second, second + 0.01, frame -> frame[3] = 1e6);
        }
        Monitor monitor = recording.watched();

        assertThat(monitor.endBatch()).hasSize(120).allMatch(event -> event.kind() == EventKind.BAD_SAMPLE);
        assertThat(monitor.eventsAfter(0)).hasSize(100).first().returns(21L, DeviceEvent::id);
        assertThat(monitor.droppedThrough()).isEqualTo(40);
        assertThat(monitor.endBatch()).isEmpty();
    }

    @Test
    void aSwitchingThatTheFilterUndoesIsABadSampleAndNothingElse() {
        Recording recording = steady(14, 0.001, 0.001);
        Random random = new Random(1);
        for (int second = 2; second < 14; second++) {
            recording.spoil(
                    second, second + 0.01, frame -> Arrays.setAll(frame, i -> frame[i] + random.nextGaussian(0, 0.1)));
        }
        Estimator estimator = recording.estimator();
        Monitor monitor = Monitor.of(estimator);

        assertThat(recording.feed(estimator, estimator.newState(), monitor, 0, recording.frames.size()))
                .contains(Status.RESTORED);
        assertThat(monitor.endBatch()).hasSize(12).allMatch(event -> event.kind() == EventKind.BAD_SAMPLE);
    }

    @Test
    void aCurrentChannelThatComesBackIsNoDisturbance() {
        Recording recording = steady(16, 0.01, 0.01);
        for (int second = 2; second < 16; second += 3) {
            recording.spoil(second, second + 1, frame -> Arrays.fill(frame, 2, 4, 0));
        }

        assertThat(recording.events()).hasSize(5).allMatch(event -> event.kind() == EventKind.DROPPED_SENSOR);
    }

    @Test
    void dataWithoutNoiseIsNotFrozen() {
        Monitor monitor = steady(10, 0, 0.01).watched();

        assertThat(monitor.endBatch()).isEmpty();
        assertThat(monitor.health().verdict()).isEqualTo(Verdict.CAUTIOUS);
    }

    @Test
    void healthTellsRightNoiseFromUnderstatedAndFromNoData() {
        assertThat(steady(0.2, 0.01, 0.01).watched().health().verdict()).isEqualTo(Verdict.UNKNOWN);
        assertThat(steady(20, 0.01, 0.01).watched().health().verdict()).isEqualTo(Verdict.HEALTHY);

        Health noisy = steady(20, 0.02, 0.01).watched().health();
        assertThat(noisy.verdict()).isEqualTo(Verdict.INCONSISTENT);
        assertThat(noisy.nis().value()).isGreaterThan(noisy.nis().upper());

        Health blind = steady(5, 0.01, 0.01)
                .spoil(4, 6, frame -> Arrays.fill(frame, Double.NaN))
                .watched()
                .health();
        assertThat(blind.verdict()).isEqualTo(Verdict.BLIND);
        assertThat(blind.ongoing()).containsExactly(EventKind.DROPPED_SENSOR);
    }

    /** The paper's finding: below the rate that RK4 needs, its covariance swells while its NIS looks fine. */
    @Test
    void aSwollenCovarianceIsUninformative() {
        Trace truth = Scenario.smib().run(Scenario.frames(0, 30, 10)).trace("G1");
        Health rk4 = Recording.of(truth, Meter.PAPER, 1)
                .under(Method.RK4_UKF)
                .watched()
                .health();
        Health sa = Recording.of(truth, Meter.PAPER, 1)
                .under(Method.SA_UKF)
                .watched()
                .health();

        assertThat(rk4.nis().passes()).as("%s", rk4).isTrue();
        assertThat(rk4.verdict()).as("%s", rk4).isEqualTo(Verdict.UNINFORMATIVE);
        assertThat(sa.spread().passes()).as("%s", sa).isTrue();
    }

    @Test
    void wildFramesLeaveOnlyFiniteNumbersBehind() {
        double[] wild = {0, 1e-300, -99, 1e300, Double.NaN, 1, 0.5};
        Random random = new Random(1);
        Monitor monitor = steady(10, 0.01, 0.01)
                .spoil(2, 8, frame -> frame[random.nextInt(4)] = wild[random.nextInt(wild.length)])
                .watched();

        assertThat(monitor.endBatch()).isNotEmpty();
        assertThat(new ArrayList<>(monitor.save().numbers().values()))
                .allMatch(numbers -> Arrays.stream(numbers).allMatch(Double::isFinite));
    }

    @Test
    void aSnapshotThatDoesNotFitIsRefusedByName() {
        Recording recording = steady(1, 0.01, 0.01);
        Monitor.Saved saved = recording.watched().save();
        Map<String, double[]> numbers = new HashMap<>(saved.numbers());
        numbers.put("consistency.block", new double[] {99});

        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Monitor.restore(recording.estimator(), new Monitor.Saved(numbers, saved.times(), List.of())))
                .withMessageContaining("consistency.block");
    }
}
