package io.gridstate.session;

import io.gridstate.ingest.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A session's latest estimates, without their full covariances. A ring that grows by doubling up to its capacity, so a
 * session pays only for what it has stored. The numbers of an estimate fill one row of one flat array: state, variance,
 * innovation, NIS. A part that is absent starts with NaN.
 */
final class History {
    private final int capacity;
    private final int states;
    private final int outputs;
    private final int width;

    private Timestamp[] times = {};
    private String[] statuses = {};
    private double[] rows = {};
    private int oldest;
    private int size;
    private @Nullable Timestamp lastDropped;

    History(int capacity, int states, int outputs) {
        this.capacity = capacity;
        this.states = states;
        this.outputs = outputs;
        width = 2 * states + outputs + 1;
    }

    /** Appends estimates that are in time order and later than all that are held. */
    void addAll(List<FrameEstimate> estimates) {
        reserve((int) Math.min(capacity, (long) size + estimates.size()));
        estimates.forEach(this::add);
    }

    Optional<FrameEstimate> at(Timestamp t) {
        int index = firstFrom(t.nanos());
        return index < size && times[slot(index)].nanos() == t.nanos() ? Optional.of(get(index)) : Optional.empty();
    }

    /** Both ends are included. */
    List<FrameEstimate> between(long fromNanos, long toNanos) {
        List<FrameEstimate> found = new ArrayList<>();
        for (int index = firstFrom(fromNanos); index < size && times[slot(index)].nanos() <= toNanos; index++) {
            found.add(get(index));
        }
        return found;
    }

    /** The newest estimate that there was no room to keep. */
    Optional<Timestamp> lastDropped() {
        return Optional.ofNullable(lastDropped);
    }

    int capacity() {
        return capacity;
    }

    /** The ring turns only once it is full, so while it grows its oldest entry is in slot 0. */
    private void reserve(int needed) {
        if (needed > times.length) {
            int length = Math.min(capacity, Math.max(needed, 2 * times.length));
            rows = Arrays.copyOf(rows, Math.multiplyExact(length, width));
            statuses = Arrays.copyOf(statuses, length);
            times = Arrays.copyOf(times, length);
        }
    }

    private void add(FrameEstimate estimate) {
        if (capacity == 0) {
            lastDropped = estimate.t();
            return;
        }
        if (size == capacity) {
            lastDropped = times[oldest];
            oldest = slot(1);
            size--;
        }
        int slot = slot(size++);
        times[slot] = estimate.t();
        statuses[slot] = estimate.status();
        int row = slot * width;
        write(estimate.state(), row);
        write(estimate.variance(), row + states);
        write(estimate.innovation(), row + 2 * states);
        rows[row + width - 1] = estimate.nis();
    }

    private FrameEstimate get(int index) {
        int slot = slot(index);
        int row = slot * width;
        return new FrameEstimate(
                times[slot],
                statuses[slot],
                read(row, states),
                read(row + states, states),
                null,
                read(row + 2 * states, outputs),
                rows[row + width - 1]);
    }

    private void write(double[] part, int at) {
        rows[at] = Double.NaN;
        System.arraycopy(part, 0, rows, at, part.length);
    }

    private double[] read(int at, int length) {
        return Double.isNaN(rows[at]) ? FrameEstimate.NONE : Arrays.copyOfRange(rows, at, at + length);
    }

    private int firstFrom(long nanos) {
        int low = 0;
        int high = size;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (times[slot(middle)].nanos() < nanos) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private int slot(int index) {
        return (oldest + index) % capacity;
    }
}
