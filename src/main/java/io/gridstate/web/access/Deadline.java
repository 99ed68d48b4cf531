package io.gridstate.web.access;

import java.time.Duration;

/** How long the service waits for a client to send one body or to take one reply: a fixed time, and more for each byte. */
final class Deadline {
    private static final long SLOWEST_BYTES_PER_SECOND = 16 << 10;

    private final Duration grace;
    private long bytes;
    private long waited;

    Deadline(Duration grace) {
        this.grace = grace;
    }

    /** Counts a transfer that has just ended, and says whether the client is now too slow. */
    boolean isMissedBy(int count, long beganNanos) {
        bytes += count;
        waited += System.nanoTime() - beganNanos;
        return waited > grace.toNanos() + 1e9 * bytes / SLOWEST_BYTES_PER_SECOND;
    }

    long bytes() {
        return bytes;
    }

    @Override
    public String toString() {
        return "%s s, and a second for each %s KB".formatted(grace.toSeconds(), SLOWEST_BYTES_PER_SECOND >> 10);
    }
}
