package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.step.Report;

/** What follows from one estimator's settings, and every step reads. Immutable. */
record FilterSetup(
        EstimatorSettings settings,
        Augmentation augmentation,
        ProcessNoise processNoise,
        DriftDetector driftDetector,
        Report report) {

    static FilterSetup of(EstimatorSettings settings) {
        Augmentation augmentation = Augmentation.of(settings);
        ProcessNoise noise = new ProcessNoise(settings, augmentation);
        return new FilterSetup(
                settings,
                augmentation,
                noise,
                new DriftDetector(augmentation, noise.steered()),
                new Report(settings.device().schema(), augmentation.carried()));
    }
}
