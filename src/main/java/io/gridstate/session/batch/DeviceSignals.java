package io.gridstate.session.batch;

import io.gridstate.device.DeviceSchema;
import io.gridstate.device.Variable;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.units.Signal;
import io.gridstate.ingest.units.Source;
import java.util.Set;
import java.util.stream.Stream;

/** The signals that frames for a device may carry: its inputs, then its outputs, then its set points. */
final class DeviceSignals {
    /**
     * Per-unit values beyond these are in other units, or garbage. The voltage's bound is tight because an input is held
     * until the next frame: a wild one at the end of a batch would be accepted, and then fail every later batch.
     */
    private static final double LARGEST_VOLTAGE = 2;

    private static final double LARGEST_OTHER = 30;

    /** The paper's filters believe whatever they are given, so for them an absurd value refuses its batch. */
    private static final Set<Method> UNGATED = Set.of(Method.SA_UKF, Method.RK4_UKF, Method.BE_UKF);

    private DeviceSignals() {}

    static IngestSettings of(EstimatorSettings settings, Source source, IngestLimits limits) {
        DeviceSchema schema = settings.device().schema();
        return new IngestSettings(
                Stream.concat(schema.inputs().stream(), schema.outputs().stream())
                        .map(DeviceSignals::measured)
                        .toList(),
                schema.setPoints().stream()
                        .map(setPoint -> new Signal(setPoint.name(), setPoint.unit(), setPoint.min(), setPoint.max()))
                        .toList(),
                source,
                settings.hz(),
                !UNGATED.contains(settings.method()),
                limits);
    }

    private static Signal measured(Variable variable) {
        double largestPerUnit = variable.name().startsWith("v_") ? LARGEST_VOLTAGE : LARGEST_OTHER;
        double largest = variable.unit().equals("pu") ? largestPerUnit : Double.MAX_VALUE;
        return new Signal(variable.name(), variable.unit(), -largest, largest);
    }
}
