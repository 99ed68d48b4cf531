package io.gridstate.session;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sessions on this process's heap, each behind its own lock. */
final class Slots {
    /** The place of one id. It is given up when its holder leaves it empty. */
    final class Slot {
        // Fair, so that batches that queue for a session are applied in the order they came, and none is made late.
        private final Lock lock = new ReentrantLock(true);
        private @Nullable Session session;
        private volatile long lastUsed = System.nanoTime();

        /** What a store that keeps another copy of the session calls this one. */
        long version;

        @Nullable
        Session session() {
            return session;
        }

        void set(@Nullable Session next) {
            if (session != null) {
                session.release();
            }
            if (next != null) {
                next.chargeTo(budget);
            }
            session = next;
        }

        /** False if it was empty. */
        boolean clear() {
            boolean held = session != null;
            set(null);
            return held;
        }

        void touch() {
            lastUsed = System.nanoTime();
        }

        boolean isIdle(Duration time) {
            return Duration.ofNanos(System.nanoTime() - lastUsed).compareTo(time) >= 0;
        }
    }

    private final ConcurrentMap<String, Slot> slots = new ConcurrentHashMap<>();
    private final HistoryBudget budget;

    Slots(HistoryBudget budget) {
        this.budget = budget;
    }

    /** Runs the work while no other holds this id's slot. */
    <R> R with(String id, Function<Slot, R> work) {
        while (true) {
            Slot slot = slots.computeIfAbsent(id, key -> new Slot());
            slot.lock.lock();
            try {
                if (slot.equals(slots.get(id))) {
                    return work.apply(slot);
                }
            } finally {
                if (slot.session == null) {
                    slots.remove(id, slot);
                }
                slot.lock.unlock();
            }
        }
    }

    /** Those of which some may be idle; only the holder of a slot can be sure. */
    List<String> idleFor(Duration time) {
        return slots.entrySet().stream()
                .filter(entry -> entry.getValue().isIdle(time))
                .map(Map.Entry::getKey)
                .toList();
    }

    Set<String> ids() {
        return Set.copyOf(slots.keySet());
    }

    HistoryBudget budget() {
        return budget;
    }
}
