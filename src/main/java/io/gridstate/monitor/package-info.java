/**
 * Turns a session's frames and estimates into its health and its events. Start with
 * {@link io.gridstate.monitor.Monitor#observe}.
 */
package io.gridstate.monitor;
