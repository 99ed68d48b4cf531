package io.gridstate.estimator;

import java.util.Arrays;

/**
 * One frame in per unit. A value that is missing or was not sent is NaN.
 *
 * @param h the seconds since the previous frame, positive; ignored until there is a state to move
 * @param setPoints in the order of the schema's set points; they hold from this frame on
 */
@SuppressWarnings("ArrayRecordComponent")
public record Frame(double h, double[] inputs, double[] outputs, double[] setPoints) {
    /** The same frame with measurements that any filter would have to reject. */
    public Frame rejected() {
        double[] wildInputs = new double[inputs.length];
        double[] wildOutputs = new double[outputs.length];
        Arrays.fill(wildInputs, Double.MAX_VALUE);
        Arrays.fill(wildOutputs, Double.MAX_VALUE);
        return new Frame(h, wildInputs, wildOutputs, setPoints);
    }
}
