package io.gridstate.ingest.time;

import org.jspecify.annotations.Nullable;

/**
 * All that the readers remember of a stream from one batch to the next. Plain data: snapshots hold it as JSON.
 *
 * @param latest the newest frame so far; null before the first
 * @param grid the reporting grids that the stream's stamps have fitted so far
 * @param nominalFrames how many frames have had a voltage near the nameplate's; it stops counting at a few
 */
public record Clock(@Nullable Timestamp latest, Grid grid, int nominalFrames) {
    public static final Clock UNSET = new Clock(null, new Grid(0, 0, 0, 0), 0);

    /**
     * The two sets have a bit for each reporting rate.
     *
     * @param originNanos the first stamp of the present run of stamps
     * @param fromSecond the rates whose grid, counted from a whole second, fits every stamp of the run
     * @param fromOrigin the same, counted from the origin
     * @param probation how many more stamps must fit before they are snapped again, after one that did not
     */
    public record Grid(long originNanos, int fromSecond, int fromOrigin, int probation) {}

    /** Whether the stream has already reached this instant. */
    public boolean hasReached(Timestamp t) {
        return latest != null && t.nanos() <= latest.nanos();
    }
}
