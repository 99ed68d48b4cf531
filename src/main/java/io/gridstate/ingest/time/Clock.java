package io.gridstate.ingest.time;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the readers remember of a stream from one batch to the next. Plain data: snapshots hold it as JSON.
 *
 * @param latest the newest frame so far; null before the first
 * @param grid the reporting grids that the stream's stamps have fitted so far
 * @param nominalFrames how many frames have had a voltage near the nameplate's; it stops counting at a few
 * @param jumps those that later frames may still show to be false, oldest first
 * @param counted the frames, from any zero, while there are jumps
 * @param strays stamps that proved false, so that sending them again changes nothing
 */
public record Clock(
        @Nullable Timestamp latest,
        Grid grid,
        int nominalFrames,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Jump> jumps,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long counted,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Span> strays) {
    public static final Clock UNSET = new Clock(null, new Grid(0, 0, 0, 0), 0, List.of(), null, List.of());

    public Clock(
            @Nullable Timestamp latest,
            Grid grid,
            int nominalFrames,
            @Nullable List<Jump> jumps,
            @Nullable Long counted,
            @Nullable List<Span> strays) {
        this.latest = latest;
        this.grid = grid;
        this.nominalFrames = nominalFrames;
        this.jumps = jumps == null ? List.of() : List.copyOf(jumps);
        this.counted = this.jumps.isEmpty() ? null : counted;
        this.strays = strays == null ? List.of() : List.copyOf(strays);
        long bound = latest == null ? Long.MIN_VALUE : latest.nanos();
        for (int k = this.jumps.size() - 1; k >= 0; k--) {
            Jump jump = this.jumps.get(k);
            long from = jump.from() == null ? Long.MIN_VALUE : jump.from().nanos();
            if (jump.toNanos() > bound || jump.toNanos() <= from) {
                throw new IllegalArgumentException("the clock's jumps are out of order");
            }
            bound = from;
        }
    }

    /**
     * The two sets have a bit for each reporting rate.
     *
     * @param originNanos the first stamp of the present run of stamps
     * @param fromSecond the rates whose grid, counted from a whole second, fits every stamp of the run
     * @param fromOrigin the same, counted from the origin
     * @param probation how many more stamps must fit before they are snapped again, after one that did not
     */
    public record Grid(long originNanos, int fromSecond, int fromOrigin, int probation) {}

    /**
     * A step of several seconds or more: an outage, or a false stamp.
     *
     * @param from the frame before it; null for the stream's start
     * @param grid as it stood at that frame, as did {@code counted}
     */
    public record Jump(@Nullable Timestamp from, Grid grid, long counted, long toNanos) {}

    /** Both ends are included. */
    public record Span(long firstNanos, long lastNanos) {}

    /** Whether the stream has already reached this instant. */
    public boolean hasReached(Timestamp t) {
        return latest != null && t.nanos() <= latest.nanos();
    }
}
