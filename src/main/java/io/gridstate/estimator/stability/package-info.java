/**
 * A device's modes at rest, and the frame rate that RK4 needs for them. Start with
 * {@link io.gridstate.estimator.stability.Stability}.
 */
package io.gridstate.estimator.stability;
