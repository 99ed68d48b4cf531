package io.gridstate.estimator;

/**
 * One frame in per unit. A value that is missing or was not sent is NaN.
 *
 * @param h the seconds since the previous frame, positive; ignored until there is a state to move
 * @param setPoints in the order of the schema's set points; they hold from this frame on
 */
@SuppressWarnings("ArrayRecordComponent")
public record Frame(double h, double[] inputs, double[] outputs, double[] setPoints) {}
