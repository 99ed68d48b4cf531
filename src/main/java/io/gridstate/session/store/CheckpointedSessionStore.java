package io.gridstate.session.store;

import io.gridstate.session.PeriodicTask;
import io.gridstate.session.Session;
import io.gridstate.session.SessionCommand;
import io.gridstate.session.SessionStore;
import io.gridstate.session.Snapshot;
import io.gridstate.session.history.HistoryBudget;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;

/**
 * Keeps another store's sessions in files too. A session's coming and going is written before it is acknowledged; its
 * batches are written periodically and on closing.
 */
final class CheckpointedSessionStore implements SessionStore {
    private static final Logger LOG = LoggerFactory.getLogger(CheckpointedSessionStore.class);

    private final SessionStore live;
    private final CheckpointFiles files;
    private final Set<String> unsaved = ConcurrentHashMap.newKeySet();
    private final Object[] fileLocks = Stream.generate(Object::new).limit(64).toArray();
    private final Counter damaged;
    private final Counter failures;
    private final Timer rounds;
    private final PeriodicTask timer;

    CheckpointedSessionStore(
            SessionStore live,
            Path folder,
            Duration interval,
            Function<Snapshot, Session> restore,
            MeterRegistry meters)
            throws IOException {
        this.live = live;
        files = new CheckpointFiles(folder);
        damaged = meters.counter("gridstate.checkpoints.damaged");
        failures = meters.counter("gridstate.checkpoints.failed");
        rounds = meters.timer("gridstate.checkpoints");
        for (Path file : files.list()) {
            load(file, restore);
        }
        LOG.info("Loaded {} session(s) from {}", live.size(), folder);
        timer = new PeriodicTask("checkpoints", interval, () -> rounds.record(this::saveAll));
    }

    @Override
    public boolean add(Session session) {
        boolean added = live.add(session);
        if (added) {
            save(session.id());
        }
        return added;
    }

    @Override
    public void put(Session session) {
        live.put(session);
        save(session.id());
    }

    @Override
    public <R> Optional<R> execute(String id, SessionCommand<R> command) {
        Optional<R> result = live.execute(id, command);
        if (command.writes() && result.isPresent()) {
            unsaved.add(id);
        }
        return result;
    }

    @Override
    public boolean remove(String id) {
        boolean removed = live.remove(id);
        if (removed) {
            save(id);
        }
        return removed;
    }

    @Override
    public List<String> expire(Duration idleTime) {
        List<String> gone = live.expire(idleTime);
        gone.forEach(this::save);
        return gone;
    }

    @Override
    public List<String> ids() {
        return live.ids();
    }

    @Override
    public int size() {
        return live.size();
    }

    @Override
    public boolean hasExpired(String id) {
        return live.hasExpired(id);
    }

    @Override
    public HistoryBudget historyBudget() {
        return live.historyBudget();
    }

    @Override
    public void close() {
        timer.close();
        saveAll();
        try {
            files.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void load(Path file, Function<Snapshot, Session> restore) throws IOException {
        try {
            live.put(restore.apply(files.read(file)));
        } catch (IOException | RuntimeException e) {
            damaged.increment();
            String why = String.valueOf(e.getMessage()).replaceAll("\\p{Cntrl}", "?");
            LOG.error("A checkpoint cannot be loaded, and was set aside as {}: {}", files.setAside(file), why);
        }
    }

    private void saveAll() {
        List.copyOf(unsaved).forEach(this::save);
    }

    /** Makes the file say what is true now. A full disk must not stop estimation, so a failure is tried again later. */
    private void save(String id) {
        synchronized (fileLocks[Math.floorMod(id.hashCode(), fileLocks.length)]) {
            unsaved.remove(id);
            try {
                Optional<Snapshot> snapshot = live.execute(id, new SessionCommand.Export(false));
                if (snapshot.isPresent()) {
                    files.write(snapshot.get());
                } else {
                    files.delete(id);
                }
            } catch (IOException | JacksonException e) {
                unsaved.add(id);
                failures.increment();
                LOG.error("The checkpoint of session {} failed: {}", id, e.toString());
            }
        }
    }
}
