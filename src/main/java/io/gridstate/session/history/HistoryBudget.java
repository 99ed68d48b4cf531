package io.gridstate.session.history;

import io.gridstate.session.memory.Heap;
import java.util.concurrent.atomic.AtomicLong;

/** The memory that the sessions of one store share: their histories' own limit, and their part of the {@link Heap}. */
public final class HistoryBudget {
    /** The sessions leave one part in so many of their memory to their histories. */
    private static final int KEPT_FOR_HISTORY = 8;

    private final long limit;
    private final Heap heap;
    private final int copies;
    private final AtomicLong used = new AtomicLong();
    private final AtomicLong sessions = new AtomicLong();

    /** @param copies how many times over the process holds what is charged */
    public HistoryBudget(long limit, Heap heap, int copies) {
        this.limit = limit / copies;
        this.heap = heap;
        this.copies = copies;
    }

    public static HistoryBudget unlimited() {
        return new HistoryBudget(Long.MAX_VALUE, Heap.unlimited(), 1);
    }

    /** A negative number gives memory back. */
    void charge(long bytes) {
        used.addAndGet(bytes);
        heap.charge(copies * bytes);
    }

    /** For all of a session but its history. */
    public void chargeSession(long bytes) {
        sessions.addAndGet(bytes);
        heap.charge(copies * bytes);
    }

    /** By histories. */
    public long used() {
        return used.get();
    }

    public long usedBySessions() {
        return sessions.get();
    }

    /** For histories. Negative while more is held than the limits allow. */
    public long room() {
        return Math.min(limit - used.get(), heap.residentRoom() / copies);
    }

    public long roomForSessions() {
        long most = heap.residentLimit() - heap.residentLimit() / KEPT_FOR_HISTORY;
        return Math.min(most / copies - sessions.get(), heap.residentRoom() / copies);
    }
}
