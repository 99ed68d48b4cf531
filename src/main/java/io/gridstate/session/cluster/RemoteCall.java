package io.gridstate.session.cluster;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceAware;
import io.gridstate.session.SessionCommand;
import io.gridstate.session.settings.Refusal;
import io.gridstate.session.settings.SessionException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A command on its way to the node that owns its session. */
final class RemoteCommand implements Callable<RemoteCommand.Outcome>, HazelcastInstanceAware, Wire.Message {
    /** Under this name a node's user context holds the future of its store. */
    static final String STORE = "store";

    record Fault(String message, boolean passing) {}

    /** Stands for every exception too, since those would travel by Java serialization. */
    @SuppressWarnings("ArrayRecordComponent")
    record Outcome(
            byte @Nullable [] result,
            @Nullable Refusal refusal,
            @Nullable Fault fault) implements Wire.Message {
        <R> Optional<R> of(SessionCommand<R> command) {
            if (fault != null) {
                throw fault.passing()
                        ? new HazelcastException(fault.message())
                        : new IllegalStateException("On the session's owner: " + fault.message());
            }
            if (refusal != null) {
                throw new SessionException(refusal);
            }
            return Optional.ofNullable(result).map(bytes -> Wire.decodeResult(bytes, command));
        }
    }

    @JsonProperty
    private final String id;

    @JsonProperty
    private final Wire.Packed command;

    private @Nullable HazelcastInstance node;

    @JsonCreator
    RemoteCommand(@JsonProperty("id") String id, @JsonProperty("command") Wire.Packed command) {
        this.id = id;
        this.command = command;
    }

    @Override
    @JsonIgnore
    public void setHazelcastInstance(HazelcastInstance instance) {
        node = instance;
    }

    @Override
    public Outcome call() {
        var started = (CompletableFuture<?>) Objects.requireNonNull(
                Objects.requireNonNull(node).getUserContext().get(STORE));
        try {
            SessionCommand<?> work = command.unpack(SessionCommand.class);
            Optional<?> result = ((ClusterSessionStore) started.join()).executeHere(id, work);
            return new Outcome(result.map(Wire::encode).orElse(null), null, null);
        } catch (RuntimeException e) {
            return Refusal.of(e)
                    .map(refusal -> new Outcome(null, refusal, null))
                    .orElseGet(() -> failed(e));
        }
    }

    private static Outcome failed(RuntimeException e) {
        boolean passing = ClusterSessionStore.isPassing(e);
        if (!passing) {
            LoggerFactory.getLogger(RemoteCommand.class).error("A command from another node failed", e);
        }
        return new Outcome(null, null, new Fault(e.toString(), passing));
    }
}
