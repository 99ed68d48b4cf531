package io.gridstate.estimator;

import java.util.List;
import java.util.Map;

/** Turns frames into estimates. Immutable and safe to share; a state is for one thread at a time. */
public interface Estimator {
    EstimatorSettings settings();

    /** The device's states, then whatever is estimated beside them. */
    List<String> stateNames();

    /** The state before the first frame. */
    EstimatorState newState();

    /**
     * The state that {@link EstimatorState#toArrays} described.
     *
     * @throws IllegalArgumentException if the arrays do not fit these settings
     */
    EstimatorState restore(Map<String, double[]> arrays);

    /** The parameter values in force. A set point that no frame has fixed yet is absent. */
    Map<String, Double> parameters(EstimatorState state);

    /** One for each parameter in {@link EstimatorSettings#estimateParameters}; none before the filter has started. */
    List<Calibration> calibration(EstimatorState state);

    /**
     * Applies one frame to the state. A value that is missing or was not sent is NaN.
     *
     * @param h the seconds since the previous frame, positive; ignored until there is a state to move
     * @param setPoints in the order of the schema's set points; they hold from this frame on
     * @throws io.gridstate.filter.DivergenceException if the filter breaks down; the state is then undefined
     * @throws InvalidSettingException if a set point is out of its range
     */
    Estimate step(
            EstimatorState state,
            double h,
            double[] inputs,
            double[] outputs,
            double[] setPoints,
            boolean fullCovariance);
}
