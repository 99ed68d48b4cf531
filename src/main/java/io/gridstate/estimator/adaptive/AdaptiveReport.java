package io.gridstate.estimator.adaptive;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Status;
import io.gridstate.estimator.step.Innovation;
import io.gridstate.estimator.step.Limiter;
import io.gridstate.estimator.step.PhasorMath;
import io.gridstate.estimator.step.Report;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;
import java.util.Arrays;

/** Turns the adaptive filter's belief into an estimate: parameters narrowed, and angles back in the nominal frame. */
final class AdaptiveReport {
    /** What a frame showed, apart from the belief that it left. */
    record Findings(Innovation innovation, double jump, double jumpScore) {
        static final Findings NONE = new Findings(Innovation.NONE, 0, 0);

        static Findings of(Estimate estimate) {
            Estimate.Adaptation adaptation = estimate.adaptation();
            return adaptation == null
                    ? NONE
                    : new Findings(Innovation.of(estimate), adaptation.jump(), adaptation.jumpScore());
        }
    }

    private final EstimatorSettings settings;
    private final Report report;
    private final Layout layout;
    private final boolean phasor;
    private final int[] angles;
    private final int firstConsidered;

    /** For each of the schema's uncertain parameters, its place among the consider parameters, or −1. */
    private final int[] consideredIndices;

    AdaptiveReport(EstimatorSettings settings, Augmentation augmentation, Report report) {
        DeviceSchema schema = settings.device().schema();
        this.settings = settings;
        this.report = report;
        layout = augmentation.layout();
        phasor = schema.hasPhasorTerminal();
        angles = phasor ? schema.angleStates() : new int[0];
        firstConsidered = augmentation.firstConsidered();
        consideredIndices = schema.uncertainParameters().stream()
                .mapToInt(augmentation.considered()::indexOf)
                .toArray();
    }

    Estimate estimate(
            Workspace workspace, Status status, AdaptiveState state, Gaussian wide, Findings findings, boolean full) {
        Gaussian belief = workspace.considered().average(wide, full);
        workspace.model().load(state.posterior.parameters(), settings.hz(), 0);
        Context c = workspace.model().contextAt(belief.mean());
        double[] input = Arrays.copyOfRange(belief.mean(), layout.firstInput(), layout.firstRate());
        double frequency = Double.NaN;
        if (phasor) {
            PhasorMath.turn(input, 0, state.posterior.phase());
            frequency = 1 + belief.mean()[layout.firstRate() + Augmentation.TURN] / c.omegaB();
        }
        double[] parameterErrors = new double[consideredIndices.length];
        double[] parameterErrorVariances = new double[consideredIndices.length];
        for (int k = 0; k < consideredIndices.length; k++) {
            if (consideredIndices[k] >= 0) {
                int place = firstConsidered + consideredIndices[k];
                parameterErrors[k] = wide.mean()[place];
                parameterErrorVariances[k] = wide.covariance().get(place, place);
            }
        }
        var adaptation = new Estimate.Adaptation(
                input,
                frequency,
                findings.jump(),
                findings.jumpScore(),
                state.noiseScale.factor(),
                parameterErrors,
                parameterErrorVariances);
        boolean tracking = state.mode == AdaptiveState.Mode.TRACKING;
        double limiting = tracking ? Limiter.probability(settings.device(), belief.mean(), wide.root(), c) : Double.NaN;
        Estimate estimate = report.estimate(status, belief, findings.innovation(), limiting, adaptation, full);
        for (int angle : angles) {
            estimate.state()[angle] += state.posterior.phase();
        }
        return estimate;
    }
}
