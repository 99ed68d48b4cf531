/**
 * {@link io.gridstate.estimator.factory.Estimators} alone knows every method's class, so that the shared types need
 * not.
 */
package io.gridstate.estimator.factory;
