/**
 * A session's events, and its live stream. Start with {@link io.gridstate.web.event.EventController}.
 */
package io.gridstate.web.event;
