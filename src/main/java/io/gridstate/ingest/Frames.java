package io.gridstate.ingest;

import java.util.List;

/** Per-unit frames, one for each distinct instant, in time order. There is a column for each signal; NaN is missing. */
public final class Frames {
    private final RawFrames raw;
    private final int[] order;
    private final Clock clock;
    private final Clock before;
    private final List<Warning> warnings;

    Frames(RawFrames raw, int[] order, Clock before, Clock clock, List<Warning> warnings) {
        this.raw = raw;
        this.order = order;
        this.clock = clock;
        this.before = before;
        this.warnings = List.copyOf(warnings);
    }

    public int size() {
        return order.length;
    }

    public Timestamp time(int frame) {
        return raw.time(order[frame]);
    }

    /** The seconds since the stream's previous frame, for a frame that the clock had not reached; 0 for the first. */
    public double step(int frame) {
        Timestamp previous = frame == 0 || before.hasReached(time(frame - 1)) ? before.latest() : time(frame - 1);
        return previous == null ? 0 : time(frame).secondsSince(previous);
    }

    /** Where the frame stood in the body, from 0. */
    public int position(int frame) {
        return order[frame];
    }

    /** Fills {@code target} from consecutive columns, which are in the order of {@link IngestSettings#signals()}. */
    public void copy(int frame, int firstColumn, double[] target) {
        for (int k = 0; k < target.length; k++) {
            target[k] = raw.value(order[frame], firstColumn + k);
        }
    }

    /** The clock to read the next batch with, once this one has been applied. */
    public Clock clock() {
        return clock;
    }

    public List<Warning> warnings() {
        return warnings;
    }
}
