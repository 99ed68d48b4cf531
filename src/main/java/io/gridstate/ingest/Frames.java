package io.gridstate.ingest;

import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.time.Timestamp;
import java.util.List;

/** Per-unit frames, one for each distinct instant, in time order. There is a column for each signal; NaN is missing. */
public final class Frames {
    private final Timestamp[] times;
    private final double[][] columns;
    private final int[] order;
    private final double[] steps;
    private final Clock start;
    private final Clock clock;
    private final List<Warning> warnings;

    /** The times and columns are in the order of the body, and {@code order} picks from them. */
    Frames(
            Timestamp[] times,
            double[][] columns,
            TimeOrder order,
            double[] steps,
            Clock clock,
            List<Warning> warnings) {
        this.times = times;
        this.columns = columns;
        this.order = order.rows();
        this.start = order.clock();
        this.steps = steps;
        this.clock = clock;
        this.warnings = List.copyOf(warnings);
    }

    public int size() {
        return order.length;
    }

    /** As it was stamped. */
    public Timestamp time(int frame) {
        return times[order[frame]];
    }

    /**
     * The seconds since the stream's previous frame, on the reporting grid where the stamps are too coarse to give
     * them. It is 0 for the stream's first frame, and for one that the clock had already reached.
     */
    public double step(int frame) {
        return steps[frame];
    }

    /** Where the frame stood in the body, from 0. */
    public int position(int frame) {
        return order[frame];
    }

    /** Fills {@code target} from consecutive columns, which are in the order of {@code IngestSettings.signals()}. */
    public void copy(int frame, int firstColumn, double[] target) {
        for (int k = 0; k < target.length; k++) {
            target[k] = columns[firstColumn + k][order[frame]];
        }
    }

    /** The clock from which these frames go on. It is behind the stream's if they show a stamp of that to be false. */
    public Clock start() {
        return start;
    }

    /** The clock to read the next batch with, once this one has been applied. */
    public Clock clock() {
        return clock;
    }

    public List<Warning> warnings() {
        return warnings;
    }
}
