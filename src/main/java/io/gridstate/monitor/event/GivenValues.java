package io.gridstate.monitor.event;

import io.gridstate.estimator.Estimate;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Memory;
import io.gridstate.monitor.sample.MonitorSettings;
import java.util.Arrays;

/**
 * The set points and key parameters that the user gave, against what the adaptive filter has come to believe of them.
 * That filter absorbs a wrong value by learning a better one, so its innovations alone would hide the error. The values
 * are numbered through: the set points first, then the parameters.
 */
final class GivenValues extends Memory {
    /** A set point this close to the given one, in per unit, is within an instrument transformer's accuracy. */
    private static final double SET_POINT_TOLERANCE = 0.01;

    /** Few parameters on file are better than this share. */
    private static final double PARAMETER_TOLERANCE = 0.08;

    /** The relative error that a nearly right model leaves in what one response says of a parameter. */
    private static final double RESPONSE_ERROR = 0.05;

    /** The logarithm of the largest factor on a given value that is reported. */
    private static final double WIDEST = Math.log(4);

    /** In standard deviations. */
    private static final double CLEAR = 2.6;

    private final MonitorSettings settings;

    /** Each set point as last given, where {@code known} is 1. */
    private double[] setPoints;

    private double[] known;

    GivenValues(MonitorSettings settings) {
        this.settings = settings;
        setPoints = Arrays.stream(settings.givenSetPoints)
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray();
        known = Arrays.stream(settings.givenSetPoints)
                .map(value -> Double.isNaN(value) ? 0 : 1)
                .toArray();
    }

    /** Takes the set points that a frame carries. */
    void tell(double[] told) {
        for (int k = 0; k < Math.min(setPoints.length, told.length); k++) {
            if (!Double.isNaN(told[k])) {
                setPoints[k] = told[k];
                known[k] = 1;
            }
        }
    }

    int count() {
        return setPoints.length + settings.keyParameters.length;
    }

    /** The value with the highest score, or −1 if none has one above zero. */
    int furthest(Estimate estimate) {
        int furthest = -1;
        for (int k = 0; k < count(); k++) {
            furthest = score(k, estimate) > (furthest < 0 ? 0 : score(furthest, estimate)) ? k : furthest;
        }
        return furthest;
    }

    /** By how many standard deviations it is beyond its tolerance. An estimate's error lasts, so one is not counted. */
    double score(int k, Estimate estimate) {
        Estimate.Adaptation learnt = estimate.adaptation();
        double excess = 0;
        double variance = 0;
        if (k < setPoints.length && known[k] != 0 && settings.setPointPlaces[k] >= 0) {
            excess = Math.abs(fitted(k, estimate) - setPoints[k]) - SET_POINT_TOLERANCE;
            variance = estimate.variance()[settings.setPointPlaces[k]];
        } else if (k >= setPoints.length && learnt != null && settings.driven) {
            return responseScore(k - setPoints.length, learnt);
        } else if (k >= setPoints.length && learnt != null) {
            excess = Math.abs(learnt.parameterErrors()[k - setPoints.length]) - PARAMETER_TOLERANCE;
            variance = learnt.parameterErrorVariances()[k - setPoints.length];
        }
        return excess > 0 ? excess / Math.sqrt(variance + Double.MIN_NORMAL) - 1 : 0;
    }

    /** With driven states one response to a switching is all the evidence, and it does not grow with time. */
    private static double responseScore(int parameter, Estimate.Adaptation learnt) {
        Estimate.ParameterEvidence data = learnt.evidence(parameter);
        double deviations = Math.abs(data.error()) / Math.sqrt(data.variance() + RESPONSE_ERROR * RESPONSE_ERROR);
        return deviations > CLEAR ? deviations : 0;
    }

    boolean isSetPoint(int k) {
        return k < setPoints.length;
    }

    String name(int k) {
        return k < setPoints.length
                ? settings.schema.setPoints().get(k).name()
                : settings.schema
                        .uncertainParameters()
                        .get(k - setPoints.length)
                        .name();
    }

    double given(int k) {
        return k < setPoints.length ? setPoints[k] : settings.keyParameters[k - setPoints.length];
    }

    double fitted(int k, Estimate estimate) {
        Estimate.Adaptation learnt = estimate.adaptation();
        if (isSetPoint(k)) {
            return estimate.state()[settings.setPointPlaces[k]];
        }
        int parameter = k - setPoints.length;
        if (learnt == null || !settings.driven) {
            return given(k) * (1 + (learnt == null ? 0 : learnt.parameterErrors()[parameter]));
        }
        // The evidence is a slope at the given value. Taken as a logarithm, it holds for large errors too.
        return given(k)
                * Math.exp(Math.max(
                        -WIDEST, Math.min(WIDEST, learnt.evidence(parameter).error())));
    }

    GivenValues copy() {
        GivenValues copy = (GivenValues) shallowCopy();
        copy.setPoints = setPoints.clone();
        copy.known = known.clone();
        return copy;
    }

    @Override
    public void exchange(Archive archive) {
        archive.numbers("setPoints", setPoints);
        archive.numbers("known", known);
    }
}
