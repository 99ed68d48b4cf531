package io.gridstate.estimator;

import static io.gridstate.filter.Layout.PARTS;

import io.gridstate.filter.Disturbance;
import io.gridstate.filter.Hypothesis;
import io.gridstate.filter.Layout;
import io.gridstate.filter.MixtureCorrector;
import io.gridstate.filter.MovingInputPredictor;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * The hypotheses that compete to explain a frame. The grid went on as restlessly as before, or less, or more; it
 * switched, in one of the interval's parts; someone stepped a set point; or the sample is simply wrong.
 */
final class Stories {
    /** Three levels of restlessness, an onset in each part, a ramp, a rough switching and two set-point steps. */
    static final int MOST = 3 + PARTS + 3 + 2;

    private static final double BAD_SAMPLE = 1e-5;
    private static final double BAD_AGAIN = 1e-3;

    /** Which half of a frame is better left out. */
    enum Verdict {
        SOUND,
        BAD_INPUTS,
        BAD_OUTPUTS,
        ALL_BAD
    }

    private final MixtureCorrector corrector;
    private final PathShapes shapes;
    private final int m;
    private final int d;
    private final Disturbance ringing;
    private final Disturbance ramp;
    private final Disturbance[] onsets = new Disturbance[PARTS];
    private final Disturbance steps;
    private final Matrix stepsNow;
    private final Matrix stepsBefore;
    private final Hypothesis trial;
    private final double[] weights;
    private Hypothesis best;
    private Hypothesis unanswered;
    private boolean switchingWeighed;
    private double quietScore;

    Stories(Layout layout, int steered, MixtureCorrector corrector) {
        this.corrector = corrector;
        shapes = new PathShapes(layout);
        m = layout.inputs();
        d = layout.measured();
        ringing = new Disturbance(layout.pathLength(), layout);
        ramp = new Disturbance(layout.pathLength(), layout);
        Arrays.setAll(onsets, part -> new Disturbance(layout.pathLength(), layout));
        steps = new Disturbance(2 * steered, layout);
        stepsNow = new Matrix(2 * steered, layout.size());
        stepsBefore = new Matrix(2 * steered, layout.size());
        trial = new Hypothesis(layout);
        best = trial;
        unanswered = trial;
        weights = new double[layout.pathLength()];
    }

    /**
     * Sets up and weighs the hypotheses for a frame that the corrector has observed.
     *
     * @param inputNoise the variance of a measured input
     */
    void weigh(AdaptiveState state, MovingInputPredictor predictor, AdaptiveNoise noise, double inputNoise, double h) {
        corrector.define(ringing, shapes.ringing(h), predictor.pathResponse());
        double usual = state.activity * h;
        quietScore = corrector.weigh(trial.reset(1)).nis(0, m);
        corrector.weigh(restless(Tuning.pLow, usual / Tuning.ladder));
        double surprise =
                corrector.weigh(restless(1 - Tuning.pLow - Tuning.pHigh, usual)).nis(0, d);
        corrector.weigh(restless(Tuning.pHigh, usual * Tuning.ladder));

        // The other stories are improbable beforehand, so they need weighing only when these ones fit badly.
        switchingWeighed = surprise > (state.sinceOnset < 0.25 ? 6 : 12);
        if (switchingWeighed) {
            addSwitching(
                    state,
                    predictor.pathResponse(),
                    Math.max(corrector.meanSquare(0, m) * Tuning.onsetScale, Tuning.onsetMin * inputNoise),
                    h);
            if (state.surprise > Tuning.surprise && noise.steered().length > 0) {
                addSteps(predictor.transition(), noise, usual);
            }
        }
        best = corrector.decide();
    }

    /** The most probable of the hypotheses that trust the sample. */
    Hypothesis best() {
        return best;
    }

    /** Whether a wrong sample is a likelier story than all of those. */
    Verdict verdict(AdaptiveState state, double h) {
        if (!switchingWeighed) {
            return Verdict.SOUND;
        }
        double prior = state.strikes > 0 ? BAD_AGAIN : BAD_SAMPLE;
        double inputError = corrector.meanSquare(0, m);
        double outputError = corrector.meanSquare(m, d);
        double usual = state.activity * h;
        double toBeat = best.logEvidence() - Math.log(best.weight());
        Verdict verdict = best.equals(unanswered) && jumpScore() > 5 ? Verdict.BAD_INPUTS : Verdict.SOUND;
        for (Verdict rival : RIVALS) {
            trial.reset(prior)
                    .with(ringing, usual)
                    .withNoise(0, m, rival == Verdict.BAD_OUTPUTS ? 0 : inputError)
                    .withNoise(m, d, outputError);
            if (corrector.weigh(trial).logEvidence() > toBeat) {
                toBeat = trial.logEvidence();
                verdict = rival;
            }
        }
        return verdict;
    }

    private static final Verdict[] RIVALS = {Verdict.BAD_OUTPUTS, Verdict.ALL_BAD};

    /** The input's distance from a quiet course, in standard deviations. */
    double jumpScore() {
        return Math.sqrt(quietScore);
    }

    /** Writes the posterior mean of the path that the inputs took. */
    void path(double h, double[] path) {
        Arrays.fill(path, 0);
        addPath(ringing, shapes.ringing(h), path);
        if (switchingWeighed) {
            addPath(ramp, shapes.ramp(), path);
            for (int part = 0; part < PARTS; part++) {
                addPath(onsets[part], shapes.onset(part, h), path);
            }
        }
    }

    /** Carries what this frame showed about the grid's restlessness over to the next. */
    void learn(AdaptiveState state, double h) {
        double logVariance = 0;
        double switched = 0;
        double jump = 0;
        for (int j = 0; j < corrector.count(); j++) {
            Hypothesis story = corrector.member(j);
            if (story.weight() > 0) {
                double sudden = story.varianceOf(ramp);
                for (Disturbance onset : onsets) {
                    sudden += story.varianceOf(onset);
                }
                logVariance += story.weight() * Math.log(story.varianceOf(ringing) + Tuning.onsetCarry * sudden);
                switched += sudden > 0 ? story.weight() : 0;
                jump += story.weight() * (story.varianceOf(ringing) + sudden);
            }
        }
        state.activity = Math.min(1 / h, Tuning.floor + Math.exp(logVariance) / h / (1 + h / Tuning.activityTime));
        state.lastJump = Math.min(jump, 0.1);
        state.swing = Math.min(state.swing / (1 + h / Tuning.swingTime) + jump, 0.1);
        state.sinceOnset = switched > 0.5 ? 0 : Math.min(state.sinceOnset + h, 1);
    }

    private Hypothesis restless(double prior, double variance) {
        return corrector.add(prior).with(ringing, variance).withNoise(m, d, Tuning.kappa * variance);
    }

    private void addSwitching(AdaptiveState state, Matrix response, double size, double h) {
        double usual = state.activity * h;
        // A fault that has just begun is about to be cleared.
        double prior = Math.min(
                0.3, h * (state.sinceOnset < 0.25 || state.strikes > 0 ? Tuning.onsetAgain : Tuning.onsetRate));
        for (int part = 0; part < PARTS; part++) {
            corrector.define(onsets[part], shapes.onset(part, h), response);
            double share = 1.0 / PARTS + (part > 0 ? 0 : state.strikes > 0 ? Tuning.pAfter : Tuning.pFirst);
            corrector.weigh(
                    restless(prior * share, usual).with(onsets[part], size).withNoise(m, d, Tuning.kappa * size));
        }
        corrector.define(ramp, shapes.ramp(), response);
        corrector.weigh(restless(prior * Tuning.pRamp, usual).with(ramp, size).withNoise(m, d, Tuning.kappa * size));
        // The input alone jumped: a wrong sample, or a switching so recent that the device has not answered.
        unanswered = corrector.weigh(restless(state.strikes > 0 ? BAD_AGAIN : prior * Tuning.pInstant, usual)
                .withNoise(0, m, size));
        // A real switching that the model follows badly must not pass for a wrong sample.
        corrector.weigh(restless(prior * Tuning.pRough, usual + size).withNoise(m, d, Tuning.kappaRough * size));
    }

    /** A step at the start of this interval or of the one before, whose frame was already a surprise. */
    private void addSteps(Matrix transition, AdaptiveNoise noise, double usual) {
        int count = noise.steered().length;
        stepsNow.clear();
        for (int k = 0; k < count; k++) {
            stepsNow.setRow(k, noise.direction(k));
        }
        stepsBefore.setProduct(stepsNow, transition);
        stepsNow.setRows(count, stepsBefore, 0, count);
        corrector.define(steps, stepsNow, transition);
        corrector.weigh(restless(Tuning.pStep, usual).with(steps, 0.02 * 0.02));
        corrector.weigh(restless(Tuning.pStep / 4, usual).with(steps, 0.2 * 0.2));
    }

    private void addPath(Disturbance disturbance, Matrix shape, double[] path) {
        corrector.posterior(disturbance, weights);
        shape.addWeightedRowsTo(path, weights);
    }
}
