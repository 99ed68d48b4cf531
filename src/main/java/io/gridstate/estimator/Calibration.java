package io.gridstate.estimator;

/**
 * What the data so far says of a parameter that the user asked to have estimated.
 *
 * @param low the lower end of the 95 % interval, which for a positive parameter is not symmetric
 * @param determined whether the data has at least halved the prior's width. If not, the value is mostly the prior.
 */
public record Calibration(String name, double value, double std, double low, double high, boolean determined) {}
