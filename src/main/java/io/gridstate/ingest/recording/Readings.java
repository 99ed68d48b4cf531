package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.ingest.units.StatedUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A batch under the signals' names, still in the user's units and in the order of the body. */
@SuppressWarnings("ArrayRecordComponent")
public record Readings(Timestamp[] times, Locator timeLocator, Map<String, Series> signals) {
    /**
     * One signal through the batch.
     *
     * @param values at least one for each row; NaN is missing
     * @param unit null unless the file states it with certainty
     */
    public record Series(double[] values, @Nullable StatedUnit unit, Locator locator) {
        public Series at(int[] rows) {
            return new Series(
                    Arrays.stream(rows).mapToDouble(row -> values[row]).toArray(),
                    unit,
                    row -> locator.place(rows[row]));
        }
    }

    public Readings only(int[] rows) {
        Map<String, Series> kept = new HashMap<>();
        signals.forEach((name, series) -> kept.put(name, series.at(rows)));
        return new Readings(
                Arrays.stream(rows).mapToObj(row -> times[row]).toArray(Timestamp[]::new),
                row -> timeLocator.place(rows[row]),
                kept);
    }

    public int size() {
        return times.length;
    }

    public @Nullable Series get(String signal) {
        return signals.get(signal);
    }
}
