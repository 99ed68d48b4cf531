package io.gridstate.estimator.adaptive;

import io.gridstate.device.Parameter;
import io.gridstate.estimator.adaptive.model.Augmentation;
import io.gridstate.estimator.adaptive.model.Tuning.Parameters;

/**
 * Widens what is reported of a parameter for a model that is only nearly right. The filter's variance falls with every
 * frame, but the bias that a missing governor or a different damper circuit leaves does not.
 *
 * @param floor that bias, as a relative standard deviation
 */
record ModelError(double floor) {
    static ModelError of(Augmentation augmentation, Parameter parameter) {
        if (augmentation.device().schema().confoundedParameters().contains(parameter)) {
            return new ModelError(Parameters.CONFOUNDED_MODEL_ERROR);
        }
        return new ModelError(augmentation.hasDrivenStates() ? Parameters.DRIVEN_MODEL_ERROR : Parameters.MODEL_ERROR);
    }

    /**
     * The variance that a parameter has if what the data says of it carries this error too. It never exceeds the prior's.
     *
     * @param size of the parameter in the units of the variances: 1 for a logarithm
     */
    double widened(double variance, double priorVariance, double size) {
        if (!(variance < priorVariance)) {
            return variance;
        }
        double fromData = 1 / (1 / variance - 1 / priorVariance) + floor * floor * size * size;
        return 1 / (1 / priorVariance + 1 / fromData);
    }
}
