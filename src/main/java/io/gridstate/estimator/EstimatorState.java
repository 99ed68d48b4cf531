package io.gridstate.estimator;

import java.util.Map;

/** All that an estimator remembers between frames. Only the estimator that made it can read it. */
public interface EstimatorState {
    EstimatorState copy();

    /** Named arrays of finite numbers, from which {@link Estimator#restore} rebuilds this state exactly. */
    Map<String, double[]> toArrays();
}
