package io.gridstate.session;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.stereotype.Component;

/** Sessions on this process's heap, each behind its own lock. */
@Component
final class InMemorySessionStore implements SessionStore {
    private record Slot(Session session, Lock lock) {}

    private final ConcurrentMap<String, Slot> slots = new ConcurrentHashMap<>();

    @Override
    public boolean add(Session session) {
        // Fair, so that batches that queue for a session are applied in the order they came, and none is made late.
        return slots.putIfAbsent(session.id(), new Slot(session, new ReentrantLock(true))) == null;
    }

    @Override
    public <R> Optional<R> execute(String id, SessionCommand<R> command) {
        Slot slot = slots.get(id);
        if (slot == null) {
            return Optional.empty();
        }
        slot.lock().lock();
        try {
            boolean removedMeanwhile = !slot.equals(slots.get(id));
            return removedMeanwhile ? Optional.empty() : Optional.of(command.run(slot.session()));
        } finally {
            slot.lock().unlock();
        }
    }

    @Override
    public boolean remove(String id) {
        return slots.remove(id) != null;
    }

    @Override
    public List<String> ids() {
        return slots.keySet().stream().sorted().toList();
    }
}
