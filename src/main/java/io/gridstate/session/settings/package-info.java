/**
 * What a user asks of a session, the service's limits, and the refusals of both. Start with
 * {@link io.gridstate.session.settings.SessionDefinition}.
 */
package io.gridstate.session.settings;
