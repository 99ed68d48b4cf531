package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.adaptive.model.Augmentation;
import io.gridstate.estimator.adaptive.model.SteadyState;
import io.gridstate.estimator.adaptive.state.AdaptiveState;
import io.gridstate.estimator.step.Report;
import io.gridstate.filter.Layout;
import io.gridstate.linalg.Matrix;

/** What follows from one estimator's settings, and every step reads. Immutable. */
record FilterSetup(
        EstimatorSettings settings,
        Augmentation augmentation,
        ProcessNoise processNoise,
        DriftDetector driftDetector,
        SteadyState steadyState,
        Report report) {

    static FilterSetup of(EstimatorSettings settings) {
        Augmentation augmentation = Augmentation.of(settings);
        ProcessNoise noise = new ProcessNoise(settings, augmentation);
        return new FilterSetup(
                settings,
                augmentation,
                noise,
                new DriftDetector(augmentation, noise.steered()),
                new SteadyState(settings, augmentation),
                new Report(settings.device().schema(), augmentation.carried()));
    }

    /** The variance of a measured value as stated or learnt, counting the inputs and then the outputs. */
    double noise(AdaptiveState state, int value) {
        int m = augmentation.layout().inputs();
        if (settings.learns(value < m ? settings.inputNoise() : settings.outputNoise())) {
            return state.learntNoise.variance(value);
        }
        return value < m
                ? settings.terminalInputNoise().get(value, value)
                : settings.terminalOutputNoise().get(value - m, value - m);
    }

    /** Writes the inputs' and the outputs' noise in force, from these places on, into a matrix that is otherwise zero. */
    void measurementNoise(AdaptiveState state, Matrix into, int firstInput, int firstOutput) {
        Layout layout = augmentation.layout();
        if (!settings.learns(settings.inputNoise())) {
            into.setBlock(firstInput, firstInput, settings.terminalInputNoise());
        }
        if (!settings.learns(settings.outputNoise())) {
            into.setBlock(firstOutput, firstOutput, settings.terminalOutputNoise());
        }
        for (int value = 0; value < layout.measured(); value++) {
            int at = value < layout.inputs() ? firstInput + value : firstOutput + value - layout.inputs();
            into.set(at, at, noise(state, value));
        }
        into.setScaled(state.noiseScale.factor(), into);
    }
}
