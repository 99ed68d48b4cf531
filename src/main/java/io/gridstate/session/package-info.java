/**
 * The service layer: the life of a session, its batches and its history. {@link io.gridstate.session.Sessions} is the
 * way in. Sessions stay inside a {@link io.gridstate.session.SessionStore}; only commands go in and only values come
 * out, so a store may keep them in another process.
 */
package io.gridstate.session;
