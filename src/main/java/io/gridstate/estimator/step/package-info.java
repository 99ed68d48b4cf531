/**
 * What a step of any method is built from; for {@code paper} and {@code adaptive} alone. Start with
 * {@link io.gridstate.estimator.step.Report}, which turns a state vector into an estimate.
 */
package io.gridstate.estimator.step;
