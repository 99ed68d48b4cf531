/**
 * The life of a session. Start with {@link io.gridstate.session.Sessions}. Sessions stay inside a
 * {@link io.gridstate.session.SessionStore}; only commands go in and only values come out, so a store may keep them in
 * another process.
 */
package io.gridstate.session;
