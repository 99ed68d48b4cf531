/**
 * The filters: sigma points, statistical linearization, three predictors and the correction that they share. They see
 * a device only as a {@link io.gridstate.filter.Model}, and know no physics. Start with
 * {@link io.gridstate.filter.StiffnessAwarePredictor}, beside the paper.
 *
 * <p>Each class owns its workspace, so a step allocates nothing and an instance serves one thread at a time. Vectors
 * that belong to sigma points are kept as rows, so most matrices here are the transposes of the paper's.
 */
package io.gridstate.filter;
