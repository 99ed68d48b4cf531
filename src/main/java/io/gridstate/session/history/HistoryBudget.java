package io.gridstate.session.history;

import java.util.concurrent.atomic.AtomicLong;

/** The memory that the histories in one process share. */
public final class HistoryBudget {
    private final long limit;
    private final AtomicLong used = new AtomicLong();

    public HistoryBudget(long limit) {
        this.limit = limit;
    }

    public static HistoryBudget unlimited() {
        return new HistoryBudget(Long.MAX_VALUE);
    }

    /** A negative number gives memory back. */
    void charge(long bytes) {
        used.addAndGet(bytes);
    }

    public long used() {
        return used.get();
    }

    /** Negative while more is held than the limit allows. */
    public long room() {
        return limit - used.get();
    }
}
