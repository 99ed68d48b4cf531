/**
 * Batches in and estimates out, for one session or many. Start with
 * {@link io.gridstate.web.estimate.EstimateController}.
 */
package io.gridstate.web.estimate;
