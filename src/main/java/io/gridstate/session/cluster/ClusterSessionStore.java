package io.gridstate.session.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.config.Config;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import com.hazelcast.core.IExecutorService;
import com.hazelcast.core.MemberLeftException;
import com.hazelcast.map.IMap;
import com.hazelcast.nio.serialization.HazelcastSerializationException;
import io.gridstate.ingest.time.Clock;
import io.gridstate.session.Session;
import io.gridstate.session.SessionCommand;
import io.gridstate.session.SessionStore;
import io.gridstate.session.Snapshot;
import io.gridstate.session.history.HistoryBudget;
import io.gridstate.session.settings.SessionException;
import io.gridstate.session.store.Slots;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sessions partitioned over the nodes of a Hazelcast cluster. The truth is each session's {@link Replica}. Its owner
 * keeps the live session beside it, runs commands on that, and answers a batch only once the backup has it too.
 */
final class ClusterSessionStore implements SessionStore {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterSessionStore.class);

    /** Long enough for the others to give up on a node that has fallen silent. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final Duration PAUSE = Duration.ofMillis(100);

    private final HazelcastInstance node;
    private final IMap<String, Replica> replicas;
    private final IMap<String, Boolean> expired;
    private final IExecutorService commands;
    private final Slots slots;
    private final Function<Snapshot, Session> restore;
    private final int majority;

    private ClusterSessionStore(
            HazelcastInstance node, int majority, HistoryBudget budget, Function<Snapshot, Session> restore) {
        this.node = node;
        this.majority = majority;
        this.restore = restore;
        replicas = node.getMap(ClusterSettings.SESSIONS);
        expired = node.getMap(ClusterSettings.EXPIRED);
        commands = node.getExecutorService(ClusterSettings.COMMANDS);
        slots = new Slots(budget);
    }

    static ClusterSessionStore join(ClusterSettings settings, HistoryBudget budget, Function<Snapshot, Session> restore)
            throws UnknownHostException {
        // Commands may come as soon as the node has joined.
        CompletableFuture<ClusterSessionStore> started = new CompletableFuture<>();
        Config config = settings.toHazelcast();
        config.getUserContext().put(RemoteCommand.STORE, started);
        started.complete(
                new ClusterSessionStore(Hazelcast.newHazelcastInstance(config), settings.majority(), budget, restore));
        return started.join();
    }

    @Override
    public boolean add(Session session) {
        Replica replica = Replica.of(session.snapshot(), session.instance());
        Replica present = persistently(() -> Optional.ofNullable(replicas.putIfAbsent(session.id(), replica)))
                .orElse(replica);
        boolean added = present.version() == replica.version();
        if (added) {
            welcome(session.id());
        }
        return added;
    }

    @Override
    public void put(Session session) {
        Replica replica = Replica.of(session.snapshot(), session.instance());
        persistently(() -> {
            replicas.set(session.id(), replica);
            return true;
        });
        welcome(session.id());
    }

    @Override
    public <R> Optional<R> execute(String id, SessionCommand<R> command) {
        return persistently(() -> {
            Member owner = node.getPartitionService().getPartition(id).getOwner();
            if (owner != null && owner.localMember()) {
                return executeHere(id, command);
            }
            return commands.submitToKeyOwner(new RemoteCommand(id, Wire.Packed.of(command)), id)
                    .get()
                    .of(command);
        });
    }

    <R> Optional<R> executeHere(String id, SessionCommand<R> command) {
        return slots.with(id, slot -> {
            if (command.keepsAlive()) {
                slot.touch();
            }
            return Optional.ofNullable(current(id, slot)).map(session -> {
                Clock before = session.clock();
                R result = command.run(session);
                if (command.writes()) {
                    commit(slot, session, before);
                }
                return result;
            });
        });
    }

    @Override
    public boolean remove(String id) {
        boolean removed = persistently(() -> replicas.executeOnKey(id, new Replica.Remove()));
        execute(id, new SessionCommand.Describe(false)); // Its owner finds it gone, and frees its memory.
        return removed;
    }

    @Override
    public List<String> ids() {
        return persistently(() -> replicas.keySet().stream().sorted().toList());
    }

    @Override
    public int size() {
        return persistently(replicas::size);
    }

    /** Also lets go of the sessions that have moved away, and starts the idle time of those that have arrived. */
    @Override
    public List<String> expire(Duration idleTime) {
        if (!isReady()) {
            return List.of();
        }
        Set<String> owned = replicas.localKeySet();
        Set<String> live = slots.ids();
        live.stream().filter(id -> !owned.contains(id)).forEach(id -> slots.with(id, Slots.Slot::clear));
        owned.stream()
                .filter(id -> !live.contains(id))
                .forEach(id -> executeHere(id, new SessionCommand.Describe(false)));

        List<String> gone = new ArrayList<>();
        for (String id : slots.idleFor(idleTime)) {
            if (slots.with(id, slot -> slot.isIdle(idleTime) && slot.clear() && removeAsExpired(id))) {
                gone.add(id);
            }
        }
        return gone;
    }

    @Override
    public boolean hasExpired(String id) {
        return persistently(() -> expired.containsKey(id));
    }

    @Override
    public HistoryBudget historyBudget() {
        return slots.budget();
    }

    @Override
    public boolean isReady() {
        return node.getLifecycleService().isRunning() && members() >= majority;
    }

    int members() {
        return node.getCluster().getMembers().size();
    }

    /** Whether every session has its backup. */
    boolean isSafe() {
        return node.getPartitionService().isClusterSafe();
    }

    /** Hands this node's sessions to the others first. */
    @Override
    public void close() {
        node.shutdown();
    }

    private boolean removeAsExpired(String id) {
        expired.set(id, true);
        return replicas.executeOnKey(id, new Replica.Remove());
    }

    private void welcome(String id) {
        persistently(() -> Optional.ofNullable(expired.remove(id)));
        execute(id, new SessionCommand.Describe(true));
    }

    private @Nullable Session current(String id, Slots.Slot slot) {
        long version = replicas.executeOnKey(id, new Replica.ReadVersion());
        if (slot.session() == null || version != slot.version) {
            slot.clear();
            Replica replica = version == Replica.ABSENT ? null : replicas.get(id);
            if (replica != null) {
                Session session = restore.apply(replica.snapshot());
                session.continueInstance(replica.instance());
                slot.set(session);
                slot.version = replica.version();
            }
        }
        return slot.session();
    }

    /** Unless this succeeds, the live session is ahead of the truth, and its version says that it is of no use. */
    private void commit(Slots.Slot slot, Session session, Clock before) {
        long expected = slot.version;
        slot.version = -1;
        Replica change = Replica.of(session.snapshotSince(before), session.instance());
        if (!replicas.executeOnKey(session.id(), new Replica.Commit(expected, change, session.framesHeld()))) {
            throw new HazelcastException("The session changed on another node");
        }
        slot.version = change.version();
    }

    /** Tries again while the cluster is changing. That is safe for a batch, since frames are applied only once. */
    private <T> T persistently(Callable<T> attempt) {
        long start = System.nanoTime();
        while (true) {
            if (!isReady()) {
                throw SessionException.unavailable(
                        "this node sees fewer than " + majority + " of its cluster's members");
            }
            try {
                return attempt.call();
            } catch (Exception e) {
                Throwable cause = e instanceof ExecutionException && e.getCause() != null ? e.getCause() : e;
                if (!isPassing(cause)) {
                    throw e instanceof RuntimeException own ? own : new IllegalStateException(e);
                }
                if (System.nanoTime() - start > PATIENCE.toNanos()) {
                    LOG.warn("The cluster did not answer in time", e);
                    throw SessionException.unavailable("the cluster is recovering from the loss of a node");
                }
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        }
    }

    static boolean isPassing(Throwable e) {
        return (e instanceof HazelcastException && !(e instanceof HazelcastSerializationException))
                || e instanceof MemberLeftException
                || e instanceof HazelcastInstanceNotActiveException
                || e instanceof RejectedExecutionException;
    }
}
