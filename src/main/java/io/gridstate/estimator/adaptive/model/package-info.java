/**
 * What the adaptive filter estimates, and the constants chosen for it. Start with
 * {@link io.gridstate.estimator.adaptive.model.Augmentation}.
 */
package io.gridstate.estimator.adaptive.model;
