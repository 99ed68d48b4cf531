package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.ingest.Frames;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.Monitor;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.session.batch.AppliedBatch;
import io.gridstate.session.batch.BatchResult;
import io.gridstate.session.batch.FilterPass;
import io.gridstate.session.batch.Preview;
import io.gridstate.session.batch.SessionSetup;
import io.gridstate.session.batch.Summary;
import io.gridstate.session.history.FrameEstimate;
import io.gridstate.session.history.History;
import io.gridstate.session.history.HistoryBlocks;
import io.gridstate.session.history.HistoryBudget;
import io.gridstate.session.settings.Divergence;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.session.settings.SessionDefinition;
import io.gridstate.session.settings.SessionException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One device's running estimate. Not thread-safe: its store runs one command on it at a time. */
public final class Session {
    private final SessionSetup setup;
    private final History history;

    private EstimatorState state;
    private Monitor monitor;
    private Clock clock = Clock.UNSET;
    private long framesApplied;

    public Session(SessionSetup setup) {
        this.setup = setup;
        state = setup.estimator().newState();
        monitor = Monitor.of(setup.estimator());
        DeviceSchema schema = setup.schema();
        history = new History(
                setup.definition().historyFrames(),
                new HistoryBlocks(
                        setup.estimator().stateNames().size(),
                        schema.inputs().size(),
                        schema.outputs().size()));
    }

    public static Session restore(Snapshot snapshot, DeviceCatalogue catalogue, Limits limits) {
        Session session = new Session(SessionSetup.of(snapshot.session(), catalogue, limits));
        Estimator estimator = session.setup.estimator();
        try {
            if (!snapshot.stateNames().equals(estimator.stateNames())) {
                throw new IllegalArgumentException("its settings give the states " + estimator.stateNames());
            }
            Timestamp latest = snapshot.clock().latest();
            if (snapshot.frames() < snapshot.history().frames()
                    || (latest == null) != (snapshot.frames() == 0)
                    || (latest == null && !snapshot.filter().isEmpty())) {
                throw new IllegalArgumentException("`frames` does not fit the clock, the filter and the history");
            }
            session.state = estimator.restore(snapshot.filter());
            session.monitor = Monitor.restore(estimator, snapshot.monitor());
            session.history.restore(snapshot.history(), latest == null ? Long.MIN_VALUE : latest.nanos());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Snapshot.damaged(e);
        }
        session.clock = snapshot.clock();
        session.framesApplied = snapshot.frames();
        return session;
    }

    public Snapshot snapshot() {
        return snapshot(history.save());
    }

    /** Without the blocks of history that there were when the clock stood as given. */
    public Snapshot snapshotSince(Clock earlier) {
        Timestamp then = earlier.latest();
        return snapshot(history.saveAfter(then == null ? Long.MIN_VALUE : then.nanos()));
    }

    public String id() {
        return definition().id();
    }

    SessionDefinition definition() {
        return setup.definition();
    }

    Monitor monitor() {
        return monitor;
    }

    public Clock clock() {
        return clock;
    }

    long framesApplied() {
        return framesApplied;
    }

    public int framesHeld() {
        return history.size();
    }

    long fullHistoryBytes() {
        return history.fullBytes();
    }

    /** Called by a store as it takes the session. */
    public void chargeTo(HistoryBudget budget) {
        history.chargeTo(budget);
    }

    /** Called by a store as it lets the session go. */
    public void release() {
        history.chargeTo(HistoryBudget.unlimited());
    }

    SessionView view() {
        Estimator estimator = setup.estimator();
        SessionDefinition resolved = definition().resolved(estimator.settings(), estimator.parameters(state));
        return new SessionView(
                resolved,
                estimator.stateNames(),
                framesApplied,
                clock.latest(),
                monitor.health(),
                estimator.calibration(state),
                setup.notices());
    }

    /** Applies a batch whole or not at all: it runs on copies of the state and the monitor, kept only at the end. */
    public AppliedBatch apply(Payload payload, ReplyOptions options, Preview preview) {
        Frames frames = setup.read(payload, clock, options);
        List<FrameEstimate> answers = answersToOld(frames);
        EstimatorState nextState = state.copy();
        Monitor nextMonitor = monitor.copy();
        FilterPass pass = new FilterPass(setup, frames, options);
        long start = System.nanoTime();
        pass.run(answers.size(), nextState, nextMonitor, preview);
        long nanos = System.nanoTime() - start;
        Divergence divergence = pass.divergence();
        if (divergence != null) {
            throw SessionException.diverged(divergence);
        }
        List<DeviceEvent> events = nextMonitor.endBatch();
        long eventsBefore = events.isEmpty() ? 0 : monitor.health().events();
        List<FrameEstimate> fresh = pass.estimates();
        answers.addAll(fresh);

        boolean hadRoom = history.addAll(fresh);
        state = nextState;
        monitor = nextMonitor;
        clock = frames.clock();
        framesApplied += fresh.size();

        BatchResult result = pass.result(
                answers, events, setup.estimator().calibration(state), hadRoom ? List.of() : List.of(historyLimited()));
        double meanNis = (answers.size() == fresh.size() ? result.summary() : Summary.of(fresh)).meanNis();
        return new AppliedBatch(
                result, setup.estimator().settings().method(), fresh.size(), nanos, meanNis, eventsBefore);
    }

    BatchResult history(long fromNanos, long toNanos) {
        int most = setup.limits().frames();
        List<FrameEstimate> estimates = history.between(fromNanos, toNanos, most + 1);
        if (estimates.size() > most) {
            throw SessionException.tooLarge(
                    "frames", "the range holds more than " + most + " estimates; narrow `from` and `to`");
        }
        List<Warning> warnings = history
                .lastDropped()
                .filter(dropped -> dropped.nanos() >= fromNanos)
                .map(dropped -> new Warning(
                        "history-truncated",
                        "Estimates up to t = %s are no longer held: `history.frames` is %s."
                                .formatted(dropped, definition().historyFrames())))
                .stream()
                .toList();
        return setup.estimates(estimates, Summary.of(estimates), List.of(), List.of(), warnings);
    }

    /** The oldest {@code most} held estimates whose number is above {@code frame}, counting applied frames from 1. */
    BatchResult framesAfter(long frame, int most) {
        List<FrameEstimate> estimates = history.last(framesApplied - Math.max(0, frame), most);
        return setup.estimates(estimates, Summary.of(estimates), List.of(), List.of(), List.of());
    }

    /** For the frames at the batch's start that the clock has reached. */
    private List<FrameEstimate> answersToOld(Frames frames) {
        int count = 0;
        while (count < frames.size() && clock.hasReached(frames.time(count))) {
            count++;
        }
        List<FrameEstimate> answers = new ArrayList<>(frames.size());
        Map<Long, FrameEstimate> stored = history.at(
                IntStream.range(0, count).mapToLong(k -> frames.time(k).nanos()).toArray());
        for (int k = 0; k < count; k++) {
            Timestamp t = frames.time(k);
            FrameEstimate known = stored.get(t.nanos());
            answers.add(known == null ? FrameEstimate.late(t) : known.asDuplicate(t));
        }
        return answers;
    }

    private Warning historyLimited() {
        return new Warning(
                "history-limited",
                "The history holds only %s estimates, because the service's limit on history-memory is reached."
                        .formatted(history.size()));
    }

    private Snapshot snapshot(History.Saved saved) {
        return new Snapshot(
                Snapshot.VERSION,
                definition(),
                setup.estimator().stateNames(),
                framesApplied,
                clock,
                state.toArrays(),
                monitor.save(),
                saved);
    }
}
