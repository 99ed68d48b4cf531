/**
 * What the adaptive filter remembers from frame to frame, one class for each part that changes. Start with
 * {@link io.gridstate.estimator.adaptive.state.AdaptiveState}.
 */
package io.gridstate.estimator.adaptive.state;
