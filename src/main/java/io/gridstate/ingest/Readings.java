package io.gridstate.ingest;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A batch under the signals' names, still in the user's units and in the order of the body. */
@SuppressWarnings("ArrayRecordComponent")
record Readings(Timestamp[] times, Locator timeLocator, Map<String, Series> signals) {
    /**
     * @param values at least one for each row; NaN is missing
     * @param unit null unless the file states it with certainty
     */
    record Series(double[] values, @Nullable StatedUnit unit, Locator locator) {
        Series at(int[] rows) {
            return new Series(
                    Arrays.stream(rows).mapToDouble(row -> values[row]).toArray(),
                    unit,
                    row -> locator.place(rows[row]));
        }
    }

    Readings only(int[] rows) {
        Map<String, Series> kept = new HashMap<>();
        signals.forEach((name, series) -> kept.put(name, series.at(rows)));
        return new Readings(
                Arrays.stream(rows).mapToObj(row -> times[row]).toArray(Timestamp[]::new),
                row -> timeLocator.place(rows[row]),
                kept);
    }

    int size() {
        return times.length;
    }

    @Nullable
    Series get(String signal) {
        return signals.get(signal);
    }
}
