/**
 * Sessions and their snapshots. Start with {@link io.gridstate.web.session.SessionController};
 * {@link io.gridstate.web.session.SessionRequest} holds the settings.
 */
package io.gridstate.web.session;
