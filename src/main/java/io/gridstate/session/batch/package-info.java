/**
 * Runs the filter and the monitor over a batch or a whole recording. Start with
 * {@link io.gridstate.session.batch.FilterPass}.
 */
package io.gridstate.session.batch;
