package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.ingest.Frames;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.oscillation.OscillationAnalysis;
import io.gridstate.monitor.oscillation.OscillationAnalysis.Approach;
import io.gridstate.monitor.oscillation.SourceSearch;
import io.gridstate.session.MonitorCommand.Measured;
import io.gridstate.session.batch.SessionSetup;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.session.settings.SessionDefinition;
import io.gridstate.session.settings.SessionException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Reads what sessions have seen. An analysis runs on a copy of the history, in the caller's thread. */
@Service
public final class Monitoring {
    /** A search keeps only the measurements, which take a small part of what a frame with its estimate does. */
    private static final int SEARCH_FRAMES_PER_FRAME = 8;

    /** Events, and the session's latest revision to read on from. */
    public record Events(List<DeviceEvent> events, long revision, List<Warning> warnings) {}

    /** Both ends are included; null leaves an end open. */
    public record Span(@Nullable Timestamp from, @Nullable Timestamp to) {
        public Span {
            if (from != null && to != null && from.nanos() > to.nanos()) {
                throw SessionException.invalid(
                        "out-of-range", "from", "`from` is " + from + ", which is after `to`, " + to);
            }
        }

        long fromNanos() {
            return from == null ? Long.MIN_VALUE : from.nanos();
        }

        long toNanos() {
            return to == null ? Long.MAX_VALUE : to.nanos();
        }
    }

    private final Sessions sessions;
    private final DeviceCatalogue catalogue;
    private final Limits limits;

    Monitoring(Sessions sessions, DeviceCatalogue catalogue, Limits limits) {
        this.sessions = sessions;
        this.catalogue = catalogue;
        this.limits = limits;
    }

    public Events events(String id, long afterRevision) {
        return sessions.execute(id, new MonitorCommand.ReadEvents(afterRevision));
    }

    /**
     * What a session holds beyond a position.
     *
     * @param after null to start at the present
     * @param instance that of the previous update; null for the first
     * @param most how many estimates to read; 0 passes over them all
     */
    public SessionUpdate feed(String id, SessionUpdate.@Nullable Position after, @Nullable Long instance, int most) {
        return sessions.execute(id, new MonitorCommand.ReadFeed(after, instance, most));
    }

    public OscillationAnalysis oscillations(String id, Span span, @Nullable Approach approach) {
        Measured measured = measured(id, span);
        return OscillationAnalysis.of(signals(measured), approach).after(measured.warnings());
    }

    public OscillationAnalysis oscillations(
            SessionDefinition definition, Payload payload, Span span, @Nullable Approach approach) {
        SessionSetup setup = SessionSetup.of(definition, catalogue, limits);
        Frames frames = setup.read(payload, Clock.UNSET, ReplyOptions.DEFAULT);
        List<Timestamp> times = new ArrayList<>();
        List<double[]> measured = new ArrayList<>();
        for (int k = 0; k < frames.size(); k++) {
            Timestamp t = frames.time(k);
            if (span.fromNanos() <= t.nanos() && t.nanos() <= span.toNanos()) {
                Frame frame = setup.frame(frames, k);
                times.add(t);
                measured.add(DoubleStream.concat(Arrays.stream(frame.inputs()), Arrays.stream(frame.outputs()))
                        .toArray());
            }
        }
        return OscillationAnalysis.of(new OscillationAnalysis.Signals(setup.estimator(), times, measured), approach)
                .after(frames.warnings());
    }

    /** Devices are weighed by their `base.mva` if all have one, and else alike. */
    public SourceSearch findSource(List<String> ids, Span span, @Nullable Double hz) {
        Map<String, OscillationAnalysis.Signals> records = new LinkedHashMap<>();
        Map<String, Double> ratings = new HashMap<>();
        long most = (long) SEARCH_FRAMES_PER_FRAME * limits.frames();
        long frames = 0;
        for (String id : ids) {
            Measured measured = measured(id, span);
            frames += measured.times().size();
            if (frames > most) {
                throw SessionException.tooLarge(
                        "frames", "these sessions hold more than " + most + " frames in all; narrow `from` and `to`");
            }
            records.put(id, signals(measured));
            Double mva = measured.definition().source().mva();
            if (mva != null) {
                ratings.put(id, mva);
            }
        }
        return SourceSearch.of(records, ratings.size() == records.size() ? ratings : Map.of(), hz);
    }

    private Measured measured(String id, Span span) {
        return sessions.execute(id, new MonitorCommand.ReadMeasured(span.fromNanos(), span.toNanos()));
    }

    private OscillationAnalysis.Signals signals(Measured measured) {
        return new OscillationAnalysis.Signals(
                Estimators.of(measured.definition().resolve(catalogue)), measured.times(), measured.frames());
    }
}
