package io.gridstate.session;

import io.gridstate.ingest.Payload;

/** Work to be done where a session lives. Commands and their results are plain data, so they can cross a network. */
interface SessionCommand<R> {
    R run(Session session);

    record Describe() implements SessionCommand<SessionView> {
        @Override
        public SessionView run(Session session) {
            return session.view();
        }
    }

    /** Carries the body unread, because reading it depends on the session's settings and clock. */
    record ApplyBatch(Payload payload, ReplyOptions options) implements SessionCommand<Estimates> {
        @Override
        public Estimates run(Session session) {
            return session.apply(payload, options);
        }
    }

    record ReadHistory(long fromNanos, long toNanos) implements SessionCommand<Estimates> {
        @Override
        public Estimates run(Session session) {
            return session.history(fromNanos, toNanos);
        }
    }
}
