package io.gridstate.estimator.adaptive.model;

import io.gridstate.device.Context;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.step.CarriedParameter;

/**
 * Gives a context the set point or parameter that one element of the state holds. Every sigma point needs that, so all
 * kinds have one form: scale · (offset + the element, kept within a range).
 */
final class Constant {
    /** A consider parameter stays within a factor of two of its value on file. */
    private static final double LEAST_ERROR = -0.5, MOST_ERROR = 1;

    private final int place;
    private Parameter parameter;
    private boolean logarithmic;
    private double least;
    private double most;
    private double offset;
    private double scale;

    /** The last logarithm and its exponential, since many sigma points leave the element alone. */
    private double logarithm;

    private double exponential = 1;

    Constant(int place, Parameter parameter) {
        this.place = place;
        this.parameter = parameter;
    }

    void carry(CarriedParameter carried) {
        parameter = carried.parameter();
        logarithmic = carried.logarithmic();
        least = parameter.min();
        most = parameter.max();
        offset = 0;
        scale = 1;
    }

    void consider(Parameter considered, double onFile) {
        parameter = considered;
        logarithmic = false;
        least = LEAST_ERROR;
        most = MOST_ERROR;
        offset = 1;
        scale = onFile;
    }

    void set(Context context, double[] state) {
        double value = state[place];
        if (logarithmic) {
            exponential = value == logarithm ? exponential : Math.exp(value);
            logarithm = value;
            value = exponential;
        }
        context.set(parameter, scale * (offset + (value < least ? least : value > most ? most : value)));
    }
}
