package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.filter.DivergenceException;
import io.gridstate.ingest.Clock;
import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Ingest;
import io.gridstate.ingest.IngestLimits;
import io.gridstate.ingest.IngestSettings;
import io.gridstate.ingest.Payload;
import io.gridstate.ingest.Timestamp;
import io.gridstate.ingest.Warning;
import java.util.ArrayList;
import java.util.List;

/** One device's running estimate. Not thread-safe: its store runs one command on it at a time. */
final class Session {
    /** As the user gave it. A method may treat a default and the same value given differently. */
    private final SessionDefinition definition;

    private final EstimatorSettings settings;
    private final DeviceSchema schema;
    private final Estimator estimator;
    private final IngestSettings ingestSettings;
    private final History history;

    private EstimatorState state;
    private Clock clock = Clock.UNSET;
    private long framesApplied;

    Session(SessionDefinition definition, DeviceCatalogue catalogue) {
        this.definition = definition;
        settings = definition.resolve(catalogue);
        schema = settings.device().schema();
        estimator = Estimator.of(settings);
        state = estimator.newState();
        ingestSettings = DeviceSignals.of(settings, definition.source(), IngestLimits.DEFAULT);
        history = new History(
                definition.historyFrames(),
                estimator.stateNames().size(),
                schema.outputs().size());
    }

    String id() {
        return definition.id();
    }

    SessionView view() {
        var resolved = definition.resolved(settings, estimator.parameters(state));
        return new SessionView(resolved, estimator.stateNames(), framesApplied, clock.latest());
    }

    /** Applies a batch whole or not at all: the filter runs on a copy of the state, which is kept only at the end. */
    Estimates apply(Payload payload, ReplyOptions options) {
        Frames frames = Ingest.read(payload, ingestSettings, clock);
        List<FrameEstimate> estimates = new ArrayList<>(frames.size());
        int firstNew = 0;
        for (; firstNew < frames.size() && clock.hasReached(frames.time(firstNew)); firstNew++) {
            Timestamp t = frames.time(firstNew);
            estimates.add(history.at(t).map(stored -> stored.asDuplicate(t)).orElseGet(() -> FrameEstimate.late(t)));
        }
        EstimatorState next = state.copy();
        List<FrameEstimate> fresh = filter(next, frames, firstNew, options);
        estimates.addAll(fresh);

        history.addAll(fresh);
        state = next;
        clock = frames.clock();
        framesApplied += fresh.size();

        Summary summary = Summary.of(estimates);
        List<Warning> warnings = new ArrayList<>(frames.warnings());
        warnings.addAll(BatchWarnings.of(summary));
        boolean trim = options.lastOnly() && !estimates.isEmpty();
        return result(trim ? List.of(estimates.get(estimates.size() - 1)) : estimates, summary, warnings);
    }

    Estimates history(long fromNanos, long toNanos) {
        List<FrameEstimate> estimates = history.between(fromNanos, toNanos);
        List<Warning> warnings = history
                .lastDropped()
                .filter(dropped -> dropped.nanos() >= fromNanos)
                .map(dropped -> new Warning(
                        "history-truncated",
                        "Estimates up to t = %s are no longer held: `history.frames` is %s."
                                .formatted(dropped, history.capacity())))
                .stream()
                .toList();
        return result(estimates, Summary.of(estimates), warnings);
    }

    private List<FrameEstimate> filter(EstimatorState working, Frames frames, int first, ReplyOptions options) {
        double[] inputs = new double[schema.inputs().size()];
        double[] outputs = new double[schema.outputs().size()];
        double[] setPoints = new double[ingestSettings.optional().size()];
        List<FrameEstimate> estimates = new ArrayList<>(frames.size() - first);
        for (int frame = first; frame < frames.size(); frame++) {
            Timestamp t = frames.time(frame);
            frames.copy(frame, 0, inputs);
            frames.copy(frame, inputs.length, outputs);
            frames.copy(frame, inputs.length + outputs.length, setPoints);
            double h = frames.step(frame);
            boolean covariance = options.fullCovariance() && (!options.lastOnly() || frame == frames.size() - 1);
            try {
                estimates.add(FrameEstimate.of(t, estimator.step(working, h, inputs, outputs, setPoints, covariance)));
            } catch (DivergenceException e) {
                throw new BatchDivergedException(
                        settings.method(), frames.position(frame), t, String.valueOf(e.getMessage()));
            }
        }
        return estimates;
    }

    private Estimates result(List<FrameEstimate> estimates, Summary summary, List<Warning> warnings) {
        List<String> outputNames = DeviceSchema.names(schema.outputs());
        return new Estimates(estimator.stateNames(), outputNames, estimates, summary, warnings);
    }
}
