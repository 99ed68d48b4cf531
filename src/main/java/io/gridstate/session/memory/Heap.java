package io.gridstate.session.memory;

import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.SessionException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The one account of a process's memory. Sessions and their histories may fill it up to their limit, and requests have
 * the rest, so a service that holds little can take a long recording. A part is kept for small requests, so that live
 * batches pass whatever large ones wait for.
 */
public final class Heap {
    /** How long a request waits for its turn. */
    public static final Duration PATIENCE = Duration.ofSeconds(2);
    /** A request is small if so many like it fit the part that is kept for them. */
    private static final int SMALL_REQUESTS = 16;

    private final long total;
    private final long residentLimit;
    private final long keptForSmall;
    private final AtomicLong resident = new AtomicLong();
    /** Changed only under this object's lock. */
    private volatile long leased;

    public Heap(long total, long residentLimit, long keptForSmall) {
        this.total = total;
        this.residentLimit = residentLimit;
        this.keptForSmall = keptForSmall;
    }

    public static Heap of(Limits limits) {
        long resident = limits.sessionMemory().toBytes();
        return new Heap(Math.max(Limits.USABLE, resident + Limits.FOR_REQUESTS), resident, Limits.FOR_SMALL_REQUESTS);
    }

    public static Heap unlimited() {
        return new Heap(Long.MAX_VALUE, Long.MAX_VALUE, 0);
    }

    /** For sessions and histories. A negative number gives memory back. */
    public void charge(long bytes) {
        resident.addAndGet(bytes);
    }

    public long residentLimit() {
        return residentLimit;
    }

    /** For more sessions and history. Negative while more is held than the limit allows. */
    public long residentRoom() {
        return Math.min(residentLimit, total - leased) - resident.get();
    }

    public long leased() {
        return leased;
    }

    public Lease lease() {
        return new Lease(this);
    }

    /** Takes a lease from one size to another, unless there is no room now. */
    synchronized boolean tryResize(long from, long to, boolean small) {
        if (to > from && leased - from + to > capacity(small && to <= keptForSmall / SMALL_REQUESTS)) {
            return false;
        }
        leased += to - from;
        if (to < from) {
            notifyAll();
        }
        return true;
    }

    /** @throws SessionException if there is no room within {@link #PATIENCE}, or would be none if it were alone */
    synchronized void resize(long from, long to, boolean small) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!tryResize(from, to, small)) {
            if (to > capacity(false) && to > keptForSmall / SMALL_REQUESTS) {
                throw SessionException.tooLarge(
                        SessionException.REQUEST_MEMORY,
                        "the request needs about %s MB, and the sessions leave %s MB; send it in several batches, ask for less in the reply, or give the service a larger heap"
                                .formatted((to >> 20) + 1, capacity(false) >> 20));
            }
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                throw SessionException.needsMemory(to);
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw SessionException.needsMemory(to);
            }
        }
    }

    private long capacity(boolean small) {
        // Running sessions are never refused, so they can pass their limit a little.
        return total - Math.min(residentLimit, resident.get()) - (small ? 0 : keptForSmall);
    }
}
