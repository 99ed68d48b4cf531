package io.gridstate.accuracy;

import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.Smoother;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.study.Signals;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A simulated recording, the session that a user would open for it, and the truth. */
public record Trial(String label, Trace truth, Signals measured, EstimatorSettings.Builder settings) {
    /** The states that are scored: those that the paper plots. */
    private static final Map<String, List<String>> SCORED = Map.of(
            "gfm", List.of("theta_oc", "omega_oc", "v_oc", "i_d_cv", "i_q_cv"),
            "gfl", List.of("theta_pll", "omega_pll", "i_d_cv", "i_q_cv"),
            "sm", List.of("delta", "omega", "e_q_p", "e_d_p"),
            "genrou", List.of("delta", "omega", "e_q_p", "e_d_p"),
            "smib", List.of("delta", "omega", "p_f"));

    /** For each scored state, its RMSE and the share of frames whose 95 % interval holds the truth. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Score(double[] rmse, double[] coverage) {
        /** The geometric mean over the states. */
        public double ratioTo(Score other) {
            double sum = 0;
            for (int i = 0; i < rmse.length; i++) {
                sum += Math.log(rmse[i] / other.rmse[i]);
            }
            return Math.exp(sum / rmse.length);
        }

        public double meanCoverage() {
            return Arrays.stream(coverage).average().orElseThrow();
        }
    }

    public int frames() {
        return truth.times().length;
    }

    public Frame frame(int k) {
        double[] unsent = new double[truth.type().schema().setPoints().size()];
        Arrays.fill(unsent, Double.NaN);
        return new Frame(
                k == 0 ? 0 : truth.times()[k] - truth.times()[k - 1],
                measured.inputs()[k],
                measured.outputs()[k],
                unsent);
    }

    public Estimator estimator(Method method) {
        return Estimators.of(settings.method(method).build());
    }

    public List<Estimate> filter(Method method) {
        Estimator estimator = estimator(method);
        EstimatorState state = estimator.newState();
        List<Estimate> estimates = new ArrayList<>();
        for (int k = 0; k < frames(); k++) {
            Frame frame = frame(k);
            estimates.add(estimator.step(state, frame.h(), frame.inputs(), frame.outputs(), frame.setPoints(), false));
        }
        return estimates;
    }

    public List<Estimate> smooth(Method method) {
        return Smoother.smooth(estimator(method), frames(), this::frame, false);
    }

    public Score score(List<Estimate> estimates) {
        return score(estimates, 0, frames());
    }

    /** Over the frames in [from, to) that have an estimate. Whole turns of an angle are no error. */
    public Score score(List<Estimate> estimates, int from, int to) {
        var schema = truth.type().schema();
        List<String> names = SCORED.get(schema.name());
        double[] rmse = new double[names.size()];
        double[] coverage = new double[names.size()];
        for (int s = 0; s < names.size(); s++) {
            int i = schema.stateNames().indexOf(names.get(s));
            int count = 0;
            for (int k = from; k < to; k++) {
                Estimate estimate = estimates.get(k);
                if (estimate.state().length > 0) {
                    double error = estimate.state()[i] - truth.states()[k][i];
                    error = schema.isAngle(i) ? Math.IEEEremainder(error, 2 * Math.PI) : error;
                    rmse[s] += error * error;
                    coverage[s] += error * error <= 1.96 * 1.96 * estimate.variance()[i] ? 1 : 0;
                    count++;
                }
            }
            rmse[s] = Math.sqrt(rmse[s] / count);
            coverage[s] /= count;
        }
        return new Score(rmse, coverage);
    }
}
