package io.gridstate.ingest;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A batch under the signals' names, still in the user's units and in the order of the body. */
@SuppressWarnings("ArrayRecordComponent")
record Readings(Timestamp[] times, Locator timeLocator, Map<String, Series> signals) {
    /**
     * @param values at least one for each row; NaN is missing
     * @param unit null unless the file states it with certainty
     */
    record Series(double[] values, @Nullable StatedUnit unit, Locator locator) {}

    int size() {
        return times.length;
    }

    @Nullable
    Series get(String signal) {
        return signals.get(signal);
    }
}
