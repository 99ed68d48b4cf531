package io.gridstate.estimator.adaptive.state;

/**
 * How far the input moved beyond its rates, averaged over the hypotheses.
 *
 * @param typicalVariance the geometric mean, which one improbable large jump does not sway
 */
public record InputMotion(double meanVariance, double typicalVariance, boolean switched, boolean clearlySwitched) {}
