/**
 * Whole recordings: their inspection, and their estimation in one call. Start with
 * {@link io.gridstate.web.recording.EstimationController}.
 */
package io.gridstate.web.recording;
