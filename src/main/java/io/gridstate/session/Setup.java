package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.Rk4Limit;
import io.gridstate.ingest.Clock;
import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Ingest;
import io.gridstate.ingest.IngestSettings;
import io.gridstate.ingest.Payload;
import io.gridstate.ingest.Warning;
import io.gridstate.monitor.DeviceEvent;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that follows from a session's definition and never changes.
 *
 * @param definition as the user gave it: a method may treat a default and the same value given differently
 */
record Setup(
        SessionDefinition definition,
        Estimator estimator,
        IngestSettings ingest,
        @Nullable Rk4Limit rk4Limit,
        Limits limits) {

    static Setup of(SessionDefinition definition, DeviceCatalogue catalogue, Limits limits) {
        EstimatorSettings settings = definition.resolve(catalogue);
        return new Setup(
                definition,
                Estimator.of(settings),
                DeviceSignals.of(settings, definition.source(), limits.forIngest()),
                Rk4Limit.of(settings).orElse(null),
                limits);
    }

    DeviceSchema schema() {
        return estimator.settings().device().schema();
    }

    Frames read(Payload payload, Clock clock, ReplyOptions options) {
        Frames frames = Ingest.read(payload, ingest, clock);
        limits.requireFrames(frames.size(), options);
        return frames;
    }

    Frame frame(Frames frames, int k) {
        double[] inputs = new double[schema().inputs().size()];
        double[] outputs = new double[schema().outputs().size()];
        double[] setPoints = new double[ingest.optional().size()];
        frames.copy(k, 0, inputs);
        frames.copy(k, inputs.length, outputs);
        frames.copy(k, inputs.length + outputs.length, setPoints);
        return new Frame(frames.step(k), inputs, outputs, setPoints);
    }

    /** What to know before the first frame. */
    List<Warning> notices() {
        return Optional.ofNullable(rk4Limit)
                .flatMap(Rk4Limit::notice)
                .map(text -> new Warning("rk4-rate-limit", text))
                .stream()
                .toList();
    }

    /** Present if the method is unstable at a step of h seconds. */
    Optional<String> rateWarning(double h) {
        return rk4Limit == null ? Optional.empty() : rk4Limit.warning(h);
    }

    Estimates estimates(
            List<FrameEstimate> estimates, Summary summary, List<DeviceEvent> events, List<Warning> warnings) {
        return new Estimates(
                estimator.stateNames(), DeviceSchema.names(schema().outputs()), estimates, summary, events, warnings);
    }
}
