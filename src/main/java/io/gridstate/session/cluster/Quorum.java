package io.gridstate.session.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.ExecutionCallback;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.LifecycleEvent.LifecycleState;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The fence against a node that has been away. Such a node still counts the members it knew, and holds old copies, so
 * it must ask: what it has read or written counts only if most of the listed members, asked afterwards, have the same
 * view of who is in the cluster. Any two majorities share a node, so no later view can have served by then. No clock is
 * trusted.
 */
final class Quorum {
    /** The view of a node that may not serve. */
    static final long NONE = 0;

    private static final Duration ROUND = Duration.ofSeconds(2);

    private final HazelcastInstance node;
    private final ClusterSettings settings;
    private final Lock asking = new ReentrantLock(true);
    private final AtomicLong roundsBegun = new AtomicLong();
    /** By the latest round. Guarded by {@code asking}. */
    private long confirmed = NONE;
    /** From before a returning node joins until it has handed in its copies. */
    private volatile boolean merging;

    Quorum(HazelcastInstance node, ClusterSettings settings) {
        this.node = node;
        this.settings = settings;
        node.getLifecycleService().addLifecycleListener(event -> {
            if (event.getState() == LifecycleState.MERGING || event.getState() == LifecycleState.MERGED) {
                merging = event.getState() == LifecycleState.MERGING;
            }
        });
    }

    /** A digest of the members that this node sees. A node that restarts or returns is a new member. */
    long view() {
        if (merging || !node.getLifecycleService().isRunning()) {
            return NONE;
        }
        Set<Member> members = node.getCluster().getMembers();
        long digest = 0;
        for (Member member : members) {
            digest +=
                    member.getUuid().getMostSignificantBits() ^ member.getUuid().getLeastSignificantBits();
        }
        return members.size() < settings.majority() ? NONE : digest;
    }

    /** Callers that wait together share the next round of questions. */
    void confirm(long view) {
        long begun = roundsBegun.get();
        asking.lock();
        try {
            if (roundsBegun.get() == begun) {
                roundsBegun.incrementAndGet();
                confirmed = NONE;
                confirmed = agreed(settings.majority());
            }
            if (view == NONE || confirmed != view) {
                throw new HazelcastException("Most members do not confirm this node's view of the cluster");
            }
        } finally {
            asking.unlock();
        }
    }

    /** Whether every listed node is here and has handed in its copies. */
    boolean isWhole() {
        return agreed(Math.max(settings.size(), node.getCluster().getMembers().size())) != NONE;
    }

    /** This node's view if so many nodes, itself included, have it now. */
    private long agreed(int nodes) {
        long view = view();
        if (view == NONE) {
            return NONE;
        }
        List<Member> others = node.getCluster().getMembers().stream()
                .filter(member -> !member.localMember())
                .toList();
        BlockingQueue<Long> views = new LinkedBlockingQueue<>();
        others.forEach(member -> ask(member, views));
        long deadline = System.nanoTime() + ROUND.toNanos();
        int agreeing = 1;
        try {
            for (int k = 0; k < others.size() && agreeing < nodes; k++) {
                Long other = views.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                agreeing += other != null && other == view ? 1 : 0;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return agreeing >= nodes && view() == view ? view : NONE;
    }

    private void ask(Member member, BlockingQueue<Long> views) {
        node.getExecutorService(ClusterSettings.VIEWS)
                .submitToMember(new RemoteCall.ReadView(), member, new ExecutionCallback<Long>() {
                    @Override
                    public void onResponse(Long view) {
                        views.add(view);
                    }

                    @Override
                    public void onFailure(Throwable e) {
                        views.add(NONE);
                    }
                });
    }
}
