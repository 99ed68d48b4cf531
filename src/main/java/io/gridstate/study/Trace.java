package io.gridstate.study;

import io.gridstate.device.DeviceType;
import io.gridstate.estimator.Names;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The truth about one device in one run, free of noise. Arrays are by frame first, and are not to be changed.
 *
 * @param parameters every true parameter, with the set points as they were before any event
 * @param setPoints those in force from each frame on, in the order of the schema's set points
 * @param online false while the breaker is open, when the states mean nothing
 * @param instant the terminal signals at each frame's instant
 * @param windowed the same through a PMU's two-cycle window
 */
@SuppressWarnings("ArrayRecordComponent")
public record Trace(
        String name,
        DeviceType type,
        Map<String, Double> parameters,
        double[] times,
        double[][] states,
        double[][] setPoints,
        boolean[] online,
        Signals instant,
        Signals windowed) {

    /** One state over all frames. */
    public double[] state(String stateName) {
        List<String> names = type.schema().stateNames();
        int index = names.indexOf(stateName);
        if (index < 0) {
            throw new IllegalArgumentException("unknown state `" + stateName + "`; " + Names.suggest(stateName, names));
        }
        return Arrays.stream(states).mapToDouble(state -> state[index]).toArray();
    }

    /** The state at the first frame, by name. */
    public Map<String, Double> initialState() {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < states[0].length; i++) {
            named.put(type.schema().stateNames().get(i), states[0][i]);
        }
        return named;
    }

    /** The set points before any event, by name. */
    public Map<String, Double> initialSetPoints() {
        Map<String, Double> named = new LinkedHashMap<>(parameters);
        named.keySet()
                .removeIf(key -> !type.schema().parameter(key).orElseThrow().isSetPoint());
        return named;
    }
}
