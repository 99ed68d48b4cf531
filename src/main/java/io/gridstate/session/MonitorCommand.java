package io.gridstate.session;

import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.Monitor;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.session.batch.BatchResult;
import io.gridstate.session.history.FrameEstimate;
import io.gridstate.session.settings.SessionDefinition;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@link Monitoring} asks of a session. None changes it, and each only copies, so that none holds up a batch. */
final class MonitorCommand {
    private MonitorCommand() {}

    record ReadEvents(long after) implements SessionCommand<Monitoring.Events> {
        @Override
        public Monitoring.Events run(Session session) {
            Monitor monitor = session.monitor();
            List<Warning> warnings = monitor.droppedThrough() > after
                    ? List.of(new Warning(
                            "events-truncated",
                            "Events that ended by revision %s are no longer held.".formatted(monitor.droppedThrough())))
                    : List.of();
            return new Monitoring.Events(monitor.eventsAfter(after), monitor.revision(), warnings);
        }
    }

    /** @param after null to start at the present */
    record ReadFeed(SessionUpdate.@Nullable Position after, int most) implements SessionCommand<SessionUpdate> {
        @Override
        public SessionUpdate run(Session session) {
            Monitor monitor = session.monitor();
            SessionUpdate.Position now = new SessionUpdate.Position(session.framesApplied(), monitor.revision());
            SessionUpdate.Position asked = after == null ? now : after;
            boolean replaced = asked.frame() > now.frame() || asked.revision() > now.revision();
            SessionUpdate.Position from = replaced ? new SessionUpdate.Position(0, 0) : asked;
            long frame = most == 0 ? now.frame() : Math.max(from.frame(), now.frame() - session.framesHeld());
            return new SessionUpdate(
                    new SessionUpdate.Position(frame, from.revision()),
                    replaced,
                    most == 0 ? 0 : frame - from.frame(),
                    monitor.droppedThrough() > from.revision(),
                    monitor.eventsAfter(from.revision()).stream()
                            .sorted(Comparator.comparingLong(DeviceEvent::revision))
                            .toList(),
                    session.framesAfter(frame, most));
        }

        /** A forgotten dashboard must not keep a dead device's session. */
        @Override
        public boolean keepsAlive() {
            return false;
        }
    }

    record Measured(
            SessionDefinition definition, List<Timestamp> times, List<double[]> frames, List<Warning> warnings) {}

    record ReadMeasured(long fromNanos, long toNanos) implements SessionCommand<Measured> {
        @Override
        public Measured run(Session session) {
            BatchResult history = session.history(fromNanos, toNanos);
            return new Measured(
                    session.definition(),
                    history.estimates().stream().map(FrameEstimate::t).toList(),
                    history.estimates().stream().map(FrameEstimate::measured).toList(),
                    fromNanos == Long.MIN_VALUE ? List.of() : history.warnings());
        }
    }
}
