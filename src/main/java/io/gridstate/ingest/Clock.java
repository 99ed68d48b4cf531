package io.gridstate.ingest;

import org.jspecify.annotations.Nullable;

/**
 * All that the readers remember of a stream from one batch to the next.
 *
 * @param latest the newest frame so far; null before the first
 */
public record Clock(@Nullable Timestamp latest) {
    public static final Clock UNSET = new Clock(null);

    /** Whether the stream has already reached this instant. */
    public boolean hasReached(Timestamp t) {
        return latest != null && t.nanos() <= latest.nanos();
    }

    Clock advancedTo(Timestamp t) {
        return hasReached(t) ? this : new Clock(t);
    }
}
