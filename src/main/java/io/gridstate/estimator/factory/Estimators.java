package io.gridstate.estimator.factory;

import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.SmoothableEstimator;
import io.gridstate.estimator.Transformer;
import io.gridstate.estimator.adaptive.AdaptiveEstimator;
import io.gridstate.estimator.paper.PaperEstimator;

/** Makes the estimator of a method. */
public final class Estimators {
    private Estimators() {}

    public static Estimator of(EstimatorSettings settings) {
        SmoothableEstimator estimator = settings.method() == Method.ADAPTIVE_SA_UKF
                ? new AdaptiveEstimator(settings)
                : new PaperEstimator(settings);
        Transformer transformer = settings.transformer();
        return transformer == null ? estimator : new BehindTransformer(estimator, transformer);
    }
}
