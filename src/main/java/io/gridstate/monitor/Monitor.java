package io.gridstate.monitor;

import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.ingest.Timestamp;
import java.util.List;
import java.util.Map;

/** Watches one session's frames and estimates. For one thread at a time. */
public final class Monitor {
    /** All that a monitor remembers, as plain data with finite numbers. */
    public record Saved(Map<String, double[]> numbers, Map<String, Timestamp> times, List<DeviceEvent> events) {}

    private Monitor() {}

    public static Monitor of(Estimator estimator) {
        return new Monitor();
    }

    public static Monitor restore(Estimator estimator, Saved saved) {
        return new Monitor();
    }

    public Monitor copy() {
        return new Monitor();
    }

    public Saved save() {
        return new Saved(Map.of(), Map.of(), List.of());
    }

    public void observe(Timestamp t, double h, double[] inputs, double[] outputs, double[] setPoints, Estimate e) {}

    public List<DeviceEvent> endBatch() {
        return List.of();
    }

    public List<DeviceEvent> eventsAfter(long revision) {
        return List.of();
    }

    public Health health() {
        return new Health(
                Health.Verdict.UNKNOWN, "Too few frames to tell.", 0, null, null, null, null, null, List.of(), 0);
    }
}
