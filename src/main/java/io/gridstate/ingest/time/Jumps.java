package io.gridstate.ingest.time;

import static io.gridstate.ingest.time.Timestamp.NANOS_PER_SECOND;

import io.gridstate.ingest.time.Clock.Jump;
import io.gridstate.ingest.time.Clock.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream's latest stamp, and its recent jumps. When it comes, a jump to a false stamp looks just like the end
 * of an outage. So it is believed, until a frame comes from the time that was jumped over.
 */
final class Jumps {
    /** A stamp that is less far ahead is not doubted. It makes the frames of that long late. */
    static final long SHORTEST = 5 * NANOS_PER_SECOND;
    /** Any frame from the time jumped over outweighs so many frames after the jump. */
    private static final int FEW = 15;
    /** Once the stream has run for so long after a jump, the jump stands. */
    private static final long SETTLED = 600 * NANOS_PER_SECOND;
    /** Of those with more than a few frames after them. A session keeps a copy of its filter for each. */
    private static final int MOST = 4;

    private final List<Jump> open;
    private @Nullable Timestamp latest;
    private long counted;

    Jumps(Clock clock) {
        open = new ArrayList<>(clock.jumps());
        latest = clock.latest();
        counted = Objects.requireNonNullElse(clock.counted(), 0L);
    }

    @Nullable
    Timestamp latest() {
        return latest;
    }

    List<Jump> open() {
        return open;
    }

    boolean isJumpTo(Timestamp t) {
        return latest == null || t.nanos() - latest.nanos() > SHORTEST;
    }

    /** To a stamp after the latest. */
    void advance(Timestamp t, Clock.Grid grid) {
        if (isJumpTo(t)) {
            counted = open.isEmpty() ? 0 : counted;
            open.add(new Jump(latest, grid, counted, t.nanos()));
        }
        latest = t;
        counted++;
        while (!open.isEmpty()
                && !areFewSince(0)
                && (open.get(0).from() == null || open.size() > MOST || runSince(0) > SETTLED)) {
            open.remove(0);
        }
    }

    long counted() {
        return counted;
    }

    boolean areFewSince(int jump) {
        return counted - open.get(jump).counted() <= FEW;
    }

    /** The index of the jump that passed over this instant, or -1. */
    int over(Timestamp t) {
        for (int k = 0; k < open.size(); k++) {
            Timestamp from = open.get(k).from();
            if (t.nanos() < open.get(k).toNanos() && (from == null || t.nanos() > from.nanos())) {
                return k;
            }
        }
        return -1;
    }

    /** The nanoseconds that the stream has run since a jump, without the later jumps. */
    long runSince(int jump) {
        long nanos = 0;
        for (int k = jump; k < open.size(); k++) {
            nanos += endOfRun(k) - open.get(k).toNanos();
        }
        return nanos;
    }

    /** Goes back to the frame before a jump, and gives the runs of stamps since. */
    List<Span> undo(int jump) {
        List<Span> runs = new ArrayList<>();
        for (int k = jump; k < open.size(); k++) {
            runs.add(new Span(open.get(k).toNanos(), endOfRun(k)));
        }
        latest = open.get(jump).from();
        counted = open.get(jump).counted();
        open.subList(jump, open.size()).clear();
        return runs;
    }

    private long endOfRun(int jump) {
        return Objects.requireNonNull(
                        jump + 1 < open.size() ? open.get(jump + 1).from() : latest)
                .nanos();
    }
}
