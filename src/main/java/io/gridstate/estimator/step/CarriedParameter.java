package io.gridstate.estimator.step;

import io.gridstate.device.Context;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.EstimatorSettings;
import java.util.List;

/**
 * A parameter that a filter carries as a state. A positive constant is carried as its logarithm, so that no sigma point
 * of a wide prior asks for a negative inductance.
 */
public record CarriedParameter(Parameter parameter, boolean logarithmic) {
    /** Beyond this relative deviation, one linearization cannot stand for what a constant does. */
    private static final double WIDEST = 0.5;

    public static CarriedParameter of(Parameter parameter, Context c) {
        return new CarriedParameter(parameter, !parameter.isSetPoint() && parameter.min() >= 0 && c.get(parameter) > 0);
    }

    /** Those that the user asked for. */
    public static List<CarriedParameter> requested(EstimatorSettings settings) {
        Context c = settings.context();
        return settings.device().schema().parameters().stream()
                .filter(parameter -> settings.estimateParameters().containsKey(parameter.name()))
                .map(parameter -> of(parameter, c))
                .toList();
    }

    public String name() {
        return parameter.name();
    }

    /** The parameter's value for a value of the state, always within its range. */
    public double value(double carried) {
        return Math.max(parameter.min(), Math.min(parameter.max(), logarithmic ? Math.exp(carried) : carried));
    }

    public double carried(double value) {
        return logarithmic ? Math.log(Math.max(value, Double.MIN_NORMAL)) : value;
    }

    /** d(value)/d(carried). */
    public double slope(double carried) {
        return logarithmic ? value(carried) : 1;
    }

    /** The state's standard deviation for a prior around {@code value}, narrowed to what the filter can bear. */
    public double deviation(double value, double std) {
        double withinRange = Math.min(std, (parameter.max() - parameter.min()) / 6);
        if (parameter.isSetPoint()) {
            return withinRange;
        }
        return logarithmic
                ? Math.min(withinRange / value, WIDEST)
                : Math.min(withinRange, Math.max(1, WIDEST * Math.abs(value)));
    }

    /** The same for the prior that the settings give it; zero if they give none. */
    public double prior(EstimatorSettings settings) {
        return deviation(
                settings.context().get(parameter), settings.estimateParameters().getOrDefault(name(), 0.0));
    }

    /** The nearest state whose value is in range. */
    double confined(double carried) {
        double value = value(carried);
        return value > parameter.min() && value < parameter.max() ? carried : carried(value);
    }
}
