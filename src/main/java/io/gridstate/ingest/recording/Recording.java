package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import java.util.ArrayList;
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
     * One column, or one channel of a record.
     *
     * @param name unique in its recording
     * @param headers what the file calls it: its own name first, then such as the cells of further header rows
     * @param phase COMTRADE's field of that name, or empty
     * @param skew how many seconds after its stamp a sample was taken
     * @param values read on demand, so that a column that nobody asks for costs little and cannot be at fault
     * @param statusWords the same, read as a PMU's status words, which text may hold in hexadecimal
     */
    public record Channel(
            String name,
            List<String> headers,
            String unit,
            String phase,
            double skew,
            Locator locator,
            Supplier<Values> values,
            Supplier<Values> statusWords) {

        /** Each header, and the first together with each other one or with the phase. */
        public List<String> aliases() {
            List<String> aliases = new ArrayList<>(headers);
            for (String other : headers.subList(1, headers.size())) {
                aliases.add(headers.get(0) + " " + other);
                aliases.add(other + " " + headers.get(0));
            }
            aliases.add(headers.get(0) + " " + phase);
            return aliases;
        }
    }

    /**
     * NaN is missing.
     *
     * @param imaginary null for a column of real numbers
     * @param warnings what the user should be told if the column is used
     * @param rows those for which the channel has an entry, be it a missing value; null for all
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Values(
            double[] real,
            double @Nullable [] imaginary,
            List<Warning> warnings,
            @Nullable BitSet rows) {
        public static Values of(double[] real) {
            return new Values(real, null, List.of(), null);
        }

        /** Moves each value to its row among so many; the rows that get none are missing. A target below 0 drops it. */
        public Values spread(int[] targets, int size) {
            BitSet given = new BitSet();
            double[] movedReal = BatchStatistics.missing(size);
            double[] movedImaginary = imaginary == null ? null : BatchStatistics.missing(size);
            for (int k = 0; k < targets.length; k++) {
                if (targets[k] >= 0 && (rows == null || rows.get(k))) {
                    given.set(targets[k]);
                    movedReal[targets[k]] = real[k];
                    if (imaginary != null && movedImaginary != null) {
                        movedImaginary[targets[k]] = imaginary[k];
                    }
                }
            }
            return new Values(movedReal, movedImaginary, warnings, given);
        }
    }
}
