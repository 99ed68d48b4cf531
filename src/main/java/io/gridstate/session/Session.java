package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.ingest.Frames;
import io.gridstate.ingest.StationReader;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.synchrophasor.StationFrames;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.ingest.units.FeedStation;
import io.gridstate.monitor.Monitor;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.incident.SessionKey;
import io.gridstate.session.batch.AppliedBatch;
import io.gridstate.session.batch.BatchResult;
import io.gridstate.session.batch.FilterPass;
import io.gridstate.session.batch.Preview;
import io.gridstate.session.batch.SessionSetup;
import io.gridstate.session.batch.Summary;
import io.gridstate.session.history.FrameEstimate;
import io.gridstate.session.history.FrameNumbers;
import io.gridstate.session.history.History;
import io.gridstate.session.history.HistoryBlocks;
import io.gridstate.session.history.HistoryBudget;
import io.gridstate.session.pulse.Continuity;
import io.gridstate.session.pulse.Pace;
import io.gridstate.session.pulse.Pulse;
import io.gridstate.session.settings.Divergence;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.session.settings.SessionDefinition;
import io.gridstate.session.settings.SessionException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One device's running estimate. Not thread-safe: its store runs one command on it at a time. */
public final class Session {
    private static final Rewind NO_REWIND = new Rewind(List.of(), List.of());

    private final SessionSetup setup;
    private final History history;
    private final SessionSize size;
    private final StationReader stations;

    private EstimatorState state;
    private Monitor monitor;
    private Clock clock = Clock.UNSET;
    private BeforeJumps beforeJumps = BeforeJumps.NONE;
    private FrameNumbers numbers = FrameNumbers.NONE;
    /** Where the clock stood when it was last set back. */
    private long setBackFrom = Long.MAX_VALUE;

    private long instance = ThreadLocalRandom.current().nextLong();
    private Pace pace = Pace.unknown(System.nanoTime());
    private volatile Pulse pulse;

    public Session(SessionSetup setup) {
        this.setup = setup;
        stations = new StationReader(setup.ingest());
        state = setup.estimator().newState();
        monitor = Monitor.of(setup.estimator());
        size = new SessionSize(setup, () -> new Object[] {state, monitor, clock, beforeJumps, numbers});
        DeviceSchema schema = setup.schema();
        history = new History(
                setup.definition().historyFrames(),
                new HistoryBlocks(
                        setup.estimator().stateNames().size(),
                        schema.inputs().size(),
                        schema.outputs().size(),
                        setup.derivation()));
        pulse = takePulse();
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
            session.history.restore(snapshot.history(), nanos(snapshot.clock()));
            Rewind rewind = Objects.requireNonNullElse(snapshot.rewind(), NO_REWIND);
            session.beforeJumps = BeforeJumps.restore(rewind.filters(), snapshot.clock(), estimator);
            session.numbers = new FrameNumbers(snapshot.frames(), rewind.withdrawn());
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Snapshot.damaged(e);
        }
        session.clock = snapshot.clock();
        session.continueFrom(Objects.requireNonNullElse(snapshot.continuity(), session.continuity()));
        return session;
    }

    public Snapshot snapshot() {
        return snapshot(history.save());
    }

    /** The snapshot from which this very session goes on after a restart. */
    public Snapshot checkpoint() {
        return snapshot().continuing(continuity());
    }

    /** Without the blocks of history that there were when the clock stood as given, a batch ago, if they still stand. */
    public Snapshot snapshotSince(Clock earlier) {
        return snapshot(setBackFrom == nanos(earlier) ? history.save() : history.saveAfter(nanos(earlier)));
    }

    public String id() {
        return definition().id();
    }

    SessionDefinition definition() {
        return setup.definition();
    }

    public @Nullable FeedStation feed() {
        return definition().source().feed();
    }

    Monitor monitor() {
        return monitor;
    }

    public Clock clock() {
        return clock;
    }

    FrameNumbers numbers() {
        return numbers;
    }

    /** Tells this session from any other that has had its id. A snapshot does not hold it. */
    public long instance() {
        return instance;
    }

    public Continuity continuity() {
        return new Continuity(instance, pace.inStep(), pace.interval());
    }

    /** Called by a store that has rebuilt a session from its own copy. Its silence counts from now. */
    public void continueFrom(Continuity earlier) {
        instance = earlier.instance();
        pace = new Pace(earlier.inStep(), earlier.interval(), System.nanoTime(), null);
        pulse = takePulse();
    }

    /** Safe on any thread. */
    public Pulse pulse() {
        return pulse;
    }

    /** Called once a feed has given it frames. */
    void noteFed() {
        pace = pace.fed();
        pulse = takePulse();
    }

    /** Raises the event of stopped frames if they are overdue, and says whether it has. */
    boolean noteSilence(Duration silence) {
        Timestamp latest = clock.latest();
        if (latest == null || !pulse.isOverdue(silence)) {
            return false;
        }
        monitor.noteSilence(latest);
        monitor.endBatch();
        size.measureAgain();
        pulse = takePulse();
        return true;
    }

    public int framesHeld() {
        return history.size();
    }

    long fullHistoryBytes() {
        return history.fullBytes();
    }

    long historyBytes() {
        return history.bytes();
    }

    SessionSize size() {
        return size;
    }

    /** Called by a store as it takes the session. */
    public void chargeTo(HistoryBudget other) {
        history.chargeTo(other);
        size.chargeTo(other);
    }

    /** Called by a store as it lets the session go. */
    public void release() {
        chargeTo(HistoryBudget.unlimited());
    }

    SessionView view() {
        Estimator estimator = setup.estimator();
        SessionDefinition resolved = definition().resolved(estimator.settings(), estimator.parameters(state));
        return new SessionView(
                resolved,
                estimator.stateNames(),
                numbers.latest(),
                clock.latest(),
                monitor.health(),
                estimator.calibration(state),
                setup.notices());
    }

    /** Applies a batch whole or not at all: it runs on copies of the state and the monitor, kept only at the end. */
    public AppliedBatch apply(Payload payload, ReplyOptions options, Preview preview) {
        return apply(read(payload, options), options, preview);
    }

    Frames read(Payload payload, ReplyOptions options) {
        return setup.read(payload, clock, options);
    }

    Frames read(StationFrames frames) {
        return stations.read(frames, clock);
    }

    /** The estimates, and those of them that are packed for the history. */
    long bytesToApply(int frames, ReplyOptions options) {
        long packed = history.fullBytes()
                * Math.min(frames, definition().historyFrames())
                / Math.max(1, definition().historyFrames());
        return setup.estimateBytes(frames, options) + packed;
    }

    AppliedBatch apply(Frames frames, ReplyOptions options, Preview preview) {
        List<Warning> warnings = new ArrayList<>();
        List<FrameEstimate> answers = OldFrames.answer(frames, history, warnings);
        Clock from = frames.start();
        boolean setBack = nanos(from) < nanos(clock);
        EstimatorState nextState = setBack ? beforeJumps.stateAt(from, clock, setup.estimator()) : state.copy();
        Monitor nextMonitor = setBack ? monitorSetBack(from.latest()) : monitor.copy();
        FilterPass pass = new FilterPass(setup, frames, options, true);
        long start = System.nanoTime();
        BeforeJumps nextBeforeJumps = beforeJumps.run(pass, frames, answers.size(), nextState, nextMonitor, preview);
        long nanos = System.nanoTime() - start;
        Divergence divergence = pass.divergence();
        if (divergence != null) {
            throw SessionException.diverged(divergence);
        }
        List<DeviceEvent> events = nextMonitor.endBatch();
        long eventsBefore = events.isEmpty() ? 0 : monitor.raised();
        long revisionBefore = monitor.revision();
        List<FrameEstimate> fresh = pass.estimates();
        answers.addAll(fresh);

        if (setBack) {
            setBackFrom = nanos(clock);
            // With a new monitor the revisions start again, and streams must hear of that.
            instance += from.latest() == null && monitor.revision() > 0 ? 1 : 0;
            numbers = numbers.withdraw(history.withdrawAfter(nanos(from)), history.size());
        }
        if (!history.addAll(fresh)) {
            warnings.add(historyLimited());
        }
        boolean resized = !nextBeforeJumps.equals(beforeJumps);
        beforeJumps = nextBeforeJumps;
        state = nextState;
        monitor = nextMonitor;
        clock = frames.clock();
        numbers = numbers.plus(fresh.size());
        pace = fresh.isEmpty() ? pace : pace.after(nanos(clock), System.nanoTime());
        pulse = takePulse();
        if (resized) {
            size.measureAgain();
        } else if (!events.isEmpty()) {
            size.add(events);
        }

        BatchResult result = pass.result(
                answers, Summary.of(answers), events, setup.estimator().calibration(state), warnings);
        double meanNis = (answers.size() == fresh.size() ? result.summary() : Summary.of(fresh)).meanNis();
        return new AppliedBatch(
                result,
                setup.estimator().settings().method(),
                fresh.size(),
                nanos,
                meanNis,
                eventsBefore,
                revisionBefore,
                instance);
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
        List<FrameEstimate> estimates = history.last(numbers.countAfter(frame), most);
        return setup.estimates(estimates, Summary.of(estimates), List.of(), List.of(), List.of());
    }

    /** What it has published stands. But it must not wait for the false time to come before it ends an event. */
    private Monitor monitorSetBack(@Nullable Timestamp now) {
        if (now == null) {
            return Monitor.of(setup.estimator());
        }
        Monitor.Saved saved = monitor.save();
        saved.times().replaceAll((name, t) -> t.nanos() > now.nanos() ? now : t);
        return Monitor.restore(setup.estimator(), saved);
    }

    private Pulse takePulse() {
        return new Pulse(
                new SessionKey(id(), instance),
                monitor.revision(),
                clock.latest() != null && !monitor.hasStopped(),
                pace);
    }

    private static long nanos(Clock clock) {
        Timestamp latest = clock.latest();
        return latest == null ? Long.MIN_VALUE : latest.nanos();
    }

    private Warning historyLimited() {
        return new Warning(
                "history-limited",
                "The history holds only %s estimates, because the service's limit on history-memory is reached."
                        .formatted(history.size()));
    }

    private Snapshot snapshot(History.Saved saved) {
        Rewind rewind = new Rewind(beforeJumps.save(clock), numbers.withdrawn());
        return new Snapshot(
                Snapshot.VERSION,
                definition(),
                setup.estimator().stateNames(),
                numbers.latest(),
                clock,
                state.toArrays(),
                monitor.save(),
                saved,
                rewind.equals(NO_REWIND) ? null : rewind,
                null);
    }
}
