/**
 * What all methods share: settings, frames and estimates. Start with {@link io.gridstate.estimator.Estimator}, which
 * is immutable: all that changes is in its {@link io.gridstate.estimator.EstimatorState}, and workspaces belong to
 * threads. {@code factory} makes one, from {@code paper} or {@code adaptive}.
 */
package io.gridstate.estimator;
