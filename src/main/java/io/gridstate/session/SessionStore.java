package io.gridstate.session;

import java.util.List;
import java.util.Optional;

/** Where sessions live. A session that has been added is reached only through commands. */
interface SessionStore {
    /** Takes over a new session. False, with nothing changed, if its id is taken. */
    boolean add(Session session);

    /**
     * Commands for one session run one at a time; those for different sessions run in parallel. What a command throws
     * reaches the caller. Empty if there is no such session.
     */
    <R> Optional<R> execute(String id, SessionCommand<R> command);

    /** False if there is no such session. */
    boolean remove(String id);

    /** In ascending order. */
    List<String> ids();
}
