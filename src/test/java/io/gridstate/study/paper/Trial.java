package io.gridstate.study.paper;

import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.filter.DivergenceException;
import io.gridstate.study.Signals;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One filter over one noisy recording, up to the end or to the frame where it diverged. */
final class Trial {
    final Trace trace;
    private final List<Estimate> estimates = new ArrayList<>();
    private final double[] stepMillis;

    Trial(EstimatorSettings settings, Trace trace, Signals measured) {
        this.trace = trace;
        double[] times = trace.times();
        stepMillis = new double[times.length];
        double[] noSetPoints = new double[trace.setPoints()[0].length];
        Arrays.fill(noSetPoints, Double.NaN);
        Estimator estimator = Estimators.of(settings);
        EstimatorState state = estimator.newState();
        for (int k = 0; k < times.length; k++) {
            double h = k == 0 ? 0 : times[k] - times[k - 1];
            long began = System.nanoTime();
            try {
                Estimate estimate =
                        estimator.step(state, h, measured.inputs()[k], measured.outputs()[k], noSetPoints, false);
                stepMillis[k] = (System.nanoTime() - began) / 1e6;
                estimates.add(estimate);
            } catch (DivergenceException e) {
                break;
            }
        }
    }

    boolean diverged() {
        return estimates.size() < trace.times().length;
    }

    double[] times() {
        return Arrays.copyOf(trace.times(), estimates.size());
    }

    double[] estimate(String state) {
        int index = index(state);
        return estimates.stream().mapToDouble(e -> e.state()[index]).toArray();
    }

    double[] deviation(String state) {
        int index = index(state);
        return estimates.stream()
                .mapToDouble(e -> Math.sqrt(e.variance()[index]))
                .toArray();
    }

    /** This and the streams below leave out the first frame, whose estimate is the true state. */
    DoubleStream errors(String state) {
        double[] estimate = estimate(state);
        double[] truth = trace.state(state);
        return IntStream.range(1, estimate.length).mapToDouble(k -> estimate[k] - truth[k]);
    }

    DoubleStream deviations(String state) {
        return Arrays.stream(deviation(state)).skip(1);
    }

    DoubleStream nis() {
        return estimates.stream().skip(1).mapToDouble(Estimate::nis);
    }

    /** Without the half second from the start of the disturbance. */
    DoubleStream calmNis() {
        return IntStream.range(1, estimates.size())
                .filter(k -> trace.times()[k] < 0.5 || trace.times()[k] > 1)
                .mapToDouble(k -> estimates.get(k).nis());
    }

    DoubleStream stepMillis() {
        return Arrays.stream(stepMillis, 1, estimates.size());
    }

    private int index(String state) {
        return trace.type().schema().stateNames().indexOf(state);
    }
}
