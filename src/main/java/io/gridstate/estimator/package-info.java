/**
 * A device and a filter put together: settings, the start from a steady state, and what each frame does. An
 * {@link io.gridstate.estimator.Estimator} is immutable; all that changes is in its
 * {@link io.gridstate.estimator.EstimatorState}, and workspaces belong to threads.
 */
package io.gridstate.estimator;
