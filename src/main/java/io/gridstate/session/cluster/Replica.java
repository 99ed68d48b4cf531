package io.gridstate.session.cluster;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.hazelcast.core.ReadOnly;
import com.hazelcast.map.EntryProcessor;
import io.gridstate.session.Snapshot;
import io.gridstate.session.history.History;
import io.gridstate.session.history.HistoryBlocks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A session as the cluster holds it, on its owner and on one backup. A batch reaches both as a {@link Commit} that
 * carries its outcome, so the backup neither filters again nor receives the whole history.
 *
 * @param version random, and new with every change
 * @param head the snapshot without its blocks of history
 */
@SuppressWarnings("ArrayRecordComponent")
record Replica(long version, long instance, byte[] head, List<byte[]> blocks) implements Wire.Message {
    /** The version of a session that does not exist. */
    static final long ABSENT = 0;

    static Replica of(Snapshot snapshot, long instance) {
        History.Saved history = snapshot.history();
        return new Replica(
                ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE),
                instance,
                Wire.encode(snapshot.with(new History.Saved(history.frames(), history.lastDropped(), List.of()))),
                history.blocks());
    }

    Snapshot snapshot() {
        Snapshot bare = Wire.decode(head, Snapshot.class);
        return bare.with(
                new History.Saved(bare.history().frames(), bare.history().lastDropped(), blocks));
    }

    /**
     * Takes effect only on the version that the batch started from, so two nodes that both believe they own a session
     * cannot both change it.
     *
     * @param change with only the new blocks
     * @param frames how many estimates the history now holds
     */
    @JsonIgnoreProperties("backupProcessor")
    record Commit(long expected, Replica change, int frames)
            implements EntryProcessor<String, Replica, Boolean>, Wire.Message {
        @Override
        public Boolean process(Map.Entry<String, Replica> entry) {
            Replica old = entry.getValue();
            if (old == null || old.version != expected) {
                return old != null && old.version == change.version; // Hazelcast may deliver a commit twice.
            }
            List<byte[]> all = new ArrayList<>(old.blocks);
            all.addAll(change.blocks);
            int first = all.size();
            for (int rows = 0; rows < frames; rows += HistoryBlocks.rows(all.get(first))) {
                first--;
            }
            entry.setValue(new Replica(
                    change.version, change.instance, change.head, List.copyOf(all.subList(first, all.size()))));
            return true;
        }
    }

    @JsonIgnoreProperties("backupProcessor")
    record ReadVersion() implements EntryProcessor<String, Replica, Long>, ReadOnly, Wire.Message {
        @Override
        public Long process(Map.Entry<String, Replica> entry) {
            return entry.getValue() == null ? ABSENT : entry.getValue().version;
        }

        @Override
        public @Nullable EntryProcessor<String, Replica, Long> getBackupProcessor() {
            return null;
        }
    }

    /** Unlike the map's own removal, it does not send the session back. */
    @JsonIgnoreProperties("backupProcessor")
    record Remove() implements EntryProcessor<String, Replica, Boolean>, Wire.Message {
        @Override
        public Boolean process(Map.Entry<String, Replica> entry) {
            boolean present = entry.getValue() != null;
            entry.setValue(null);
            return present;
        }
    }
}
