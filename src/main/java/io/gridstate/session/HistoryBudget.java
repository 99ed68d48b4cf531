package io.gridstate.session;

import java.util.concurrent.atomic.AtomicLong;

/** The memory that the histories in one process share. */
final class HistoryBudget {
    private final long limit;
    private final AtomicLong used = new AtomicLong();

    HistoryBudget(long limit) {
        this.limit = limit;
    }

    static HistoryBudget unlimited() {
        return new HistoryBudget(Long.MAX_VALUE);
    }

    /** A negative number gives memory back. */
    void charge(long bytes) {
        used.addAndGet(bytes);
    }

    long used() {
        return used.get();
    }

    /** Negative while more is held than the limit allows. */
    long room() {
        return limit - used.get();
    }
}
