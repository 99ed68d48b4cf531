package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.ingest.Payload;
import io.gridstate.ingest.Timestamp;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Everything that can be done with sessions. A call that throws has changed nothing. */
@Service
public final class Sessions {
    public record Page(List<SessionView> sessions, int total) {}

    private final SessionStore store;
    private final DeviceCatalogue catalogue;

    Sessions(SessionStore store, DeviceCatalogue catalogue) {
        this.store = store;
        this.catalogue = catalogue;
    }

    public SessionView create(SessionDefinition definition) {
        Session session = new Session(definition, catalogue);
        SessionView view = session.view();
        if (!store.add(session)) {
            throw SessionException.exists(definition.id());
        }
        return view;
    }

    public void createIfAbsent(SessionDefinition definition) {
        store.add(new Session(definition, catalogue));
    }

    public SessionView describe(String id) {
        return execute(id, new SessionCommand.Describe());
    }

    /** In the order of their ids, with pages counted from 0. */
    public Page list(int page, int size) {
        List<String> ids = store.ids();
        List<SessionView> sessions = ids.stream()
                .skip((long) page * size)
                .limit(size)
                .flatMap(id -> store.execute(id, new SessionCommand.Describe()).stream())
                .toList();
        return new Page(sessions, ids.size());
    }

    public void delete(String id) {
        if (!store.remove(id)) {
            throw SessionException.notFound(id);
        }
    }

    public Estimates measure(String id, Payload payload, ReplyOptions options) {
        return execute(id, new SessionCommand.ApplyBatch(payload, options));
    }

    /** Both ends are included; null leaves an end open. */
    public Estimates history(String id, @Nullable Timestamp from, @Nullable Timestamp to) {
        long fromNanos = from == null ? Long.MIN_VALUE : from.nanos();
        long toNanos = to == null ? Long.MAX_VALUE : to.nanos();
        if (fromNanos > toNanos) {
            throw SessionException.invalid(
                    "out-of-range", "from", "`from` is " + from + ", which is after `to`, " + to);
        }
        return execute(id, new SessionCommand.ReadHistory(fromNanos, toNanos));
    }

    private <R> R execute(String id, SessionCommand<R> command) {
        return store.execute(id, command).orElseThrow(() -> SessionException.notFound(id));
    }
}
