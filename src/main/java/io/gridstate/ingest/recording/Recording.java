package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, in its own names and units and in its own order.
 *
 * @param kind such as {@code table} or {@code COMTRADE 1999 BINARY}
 * @param timeColumn empty where the time has no name
 * @param hz the nominal frequency that the file states; NaN if it states none
 * @param statesUnits whether the format makes a channel's unit certain; in a table it is only a hint
 */
public record Recording(
        String kind, String timeColumn, Timeline timeline, List<Channel> channels, double hz, boolean statesUnits) {

    /** The stamps are made on demand, because a waveform has many more samples than it gives frames. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Timeline(long[] nanos, IntFunction<Timestamp> stamps, Locator locator) {
        public static Timeline of(Timestamp[] times, Locator locator) {
            return new Timeline(Arrays.stream(times).mapToLong(Timestamp::nanos).toArray(), row -> times[row], locator);
        }

        public int size() {
            return nanos.length;
        }

        public Timestamp[] all() {
            return IntStream.range(0, size()).mapToObj(stamps).toArray(Timestamp[]::new);
        }
    }

    /**
     * @param name unique in its recording
     * @param aliases what else the file calls it, such as the cells of further header rows
     * @param phase COMTRADE's field of that name, or empty
     * @param skew how many seconds after its stamp a sample was taken
     * @param values read on demand, so that a column that nobody asks for costs little and cannot be at fault
     */
    public record Channel(
            String name,
            List<String> aliases,
            String unit,
            String phase,
            double skew,
            Locator locator,
            Supplier<Values> values) {}

    /**
     * NaN is missing.
     *
     * @param imaginary null for a column of real numbers
     * @param warning what the user should be told if the column is used
     * @param rows those for which the channel has an entry, be it a missing value; null for all
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Values(
            double[] real,
            double @Nullable [] imaginary,
            @Nullable Warning warning,
            @Nullable BitSet rows) {
        public static Values of(double[] real) {
            return new Values(real, null, null, null);
        }
    }
}
