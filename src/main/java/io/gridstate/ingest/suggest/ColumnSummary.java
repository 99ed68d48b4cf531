package io.gridstate.ingest.suggest;

import io.gridstate.ingest.comtrade.Comtrade;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.recording.Recording.Values;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one column holds. The figures are of the values as the file has them, or of their magnitudes if they are complex,
 * and are null where there is none.
 *
 * @param unit as the file states it; empty if it does not
 * @param fault why the column cannot be read as numbers; null if it can
 */
public record ColumnSummary(
        String name,
        String unit,
        Type type,
        int missing,
        @Nullable Double min,
        @Nullable Double median,
        @Nullable Double max,
        @Nullable String fault) {
    public enum Type {
        NUMBER,
        COMPLEX,
        /** A COMTRADE status channel. */
        STATUS,
        TEXT
    }

    static ColumnSummary of(Channel channel, boolean isStatusWord) {
        Values values;
        try {
            values = (isStatusWord ? channel.statusWords() : channel.values()).get();
        } catch (IngestException e) {
            return new ColumnSummary(channel.name(), channel.unit(), Type.TEXT, 0, null, null, null, e.getMessage());
        }
        double[] real = values.real();
        double[] imaginary = values.imaginary();
        double[] sorted = IntStream.range(0, real.length)
                .mapToDouble(row -> imaginary == null ? real[row] : Math.hypot(real[row], imaginary[row]))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        boolean isStatus = channel.unit().equals(Comtrade.STATUS);
        Type type = isStatus ? Type.STATUS : imaginary == null ? Type.NUMBER : Type.COMPLEX;
        String unit = isStatus ? "" : channel.unit();
        int count = sorted.length;
        return count == 0
                ? new ColumnSummary(channel.name(), unit, type, real.length, null, null, null, null)
                : new ColumnSummary(
                        channel.name(),
                        unit,
                        type,
                        real.length - count,
                        sorted[0],
                        sorted[(count - 1) / 2],
                        sorted[count - 1],
                        null);
    }

    /** The largest value, whatever its sign; 0 if there is none. */
    double peak() {
        return min == null || max == null ? 0 : Math.max(-min, max);
    }

    /** Whether it goes well to both sides of zero, as a waveform does and a magnitude cannot. */
    boolean alternates() {
        return min != null && max != null && Math.min(-min, max) > 0.1 * peak();
    }
}
