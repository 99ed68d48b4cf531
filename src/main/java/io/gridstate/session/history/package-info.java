/**
 * A session's latest estimates, packed into bytes. Start with {@link io.gridstate.session.history.History}.
 */
package io.gridstate.session.history;
