package io.gridstate.estimator;

/** Makes the estimator of a method. */
public final class Estimators {
    private Estimators() {}

    public static Estimator of(EstimatorSettings settings) {
        return settings.method() == Method.ADAPTIVE_SA_UKF
                ? new AdaptiveEstimator(settings)
                : new PaperEstimator(settings);
    }
}
