package io.gridstate.estimator.adaptive;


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
final class Hypotheses {
    /** Three levels of restlessness, an onset in each part, three other switchings, two steps and a wrong start. */
    static final int MOST = 3 + PARTS + 3 + 2 + 1;

    /** For this many frames after a start, the rates are still little more than a guess. */
    static final int YOUNG = 3;

    // The three levels of restlessness lie this factor apart, and the outer ones have these priors.
    private static final double LEVEL_RATIO = 8;
    private static final double CALMER = 0.3;
    private static final double WILDER = 0.05;

    // Restlessness dies away in the first of these times, in seconds, down to this floor; a swing in the second.
    private static final double RINGING_TIME = 0.05;
    private static final double QUIET_ACTIVITY = 1.5e-6;
    private static final double SWING_TIME = 0.18;

    // Switchings in a second: as a rule, and while a fault may be on.
    private static final double SWITCHING_RATE = 0.1;
    private static final double CLEARING_RATE = 6;
    private static final double FAULT_TIME = 0.25;

    // Beside the onsets, which share one: a switching right after the last frame, more so if that was suspect; and the
    // other kinds.
    private static final double EARLY = 0.3;
    private static final double EARLY_AFTER_SUSPECT = 3;
    private static final double RAMPED = 0.3;
    private static final double UNANSWERED = 0.3;
    private static final double ROUGH = 0.05;

    // A switching's variance is this times the squared innovation, and at least this times the input's noise.
    private static final double SIZE_PER_INNOVATION = 2;
    private static final double SMALLEST_SIZE = 9;

    // The model's error in the outputs, as a variance for each unit of the inputs': as a rule, and in a rough
    // switching.
    private static final double MODEL_ERROR = 0.002;
    private static final double ROUGH_ERROR = 0.1;

    /** A far fault can ring by this much between frames, in per unit, though the sampled voltage moves by less. */
    private static final double UNSEEN_RINGING = 0.03;

    // After a clear surprise a set point steps at this rate, up to this prior, by about one of these sizes.
    private static final double STEP_RATE = 0.6;
    private static final double STEPPED = 0.02;
    private static final double SMALL_STEP = 0.02;
    private static final double LARGE_STEP = 0.2;

    // Priors of a wrong sample, of a second in a row, and of a start at the wrong frequency.
    private static final double BAD_SAMPLE = 1e-5;
    private static final double BAD_AGAIN = 1e-3;
    private static final double WRONG_START = 0.1;

    /** In standard deviations: noise gives this a few times in a million. */
    private static final double CLEAR_JUMP = 5;

    /** Parameters learn for this many seconds from a clear switching, before {@code Excitation} can have seen it. */
    private static final double LEARNING_TIME = 0.15;

    private static final Verdict[] RIVALS = {Verdict.BAD_OUTPUTS, Verdict.ALL_BAD};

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
    private final Disturbance wrongRates;
    private final Matrix rateColumns;
    private final int firstRate;
    private final Matrix stepsNow;
    private final Matrix stepsBefore;
    private final Hypothesis trial;
    private final double[] weights;
    private Hypothesis best;
    private Hypothesis unanswered;
    private boolean switchingWeighed;
    private double quietScore;
    private double surprise;

    Hypotheses(Layout layout, int steered, MixtureCorrector corrector) {
        this.corrector = corrector;
        shapes = new PathShapes(layout);
        m = layout.inputs();
        d = layout.measured();
        ringing = new Disturbance(layout.pathLength(), layout);
        ramp = new Disturbance(layout.pathLength(), layout);
        Arrays.setAll(onsets, part -> new Disturbance(layout.pathLength(), layout));
        steps = new Disturbance(2 * steered, layout);
        wrongRates = new Disturbance(m, layout);
        rateColumns = new Matrix(m, layout.size());
        firstRate = layout.firstRate();
        stepsNow = new Matrix(2 * steered, layout.size());
        stepsBefore = new Matrix(2 * steered, layout.size());
        trial = new Hypothesis(layout);
        best = trial;
        unanswered = trial;
        weights = new double[Math.max(layout.pathLength(), 2 * steered)];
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
        corrector.weigh(restless(CALMER, usual / LEVEL_RATIO));
        Hypothesis asBefore = corrector.weigh(restless(1 - CALMER - WILDER, usual));
        surprise = asBefore.nis(0, d);
        corrector.weigh(restless(WILDER, usual * LEVEL_RATIO));

        // The other stories are improbable beforehand, so they need weighing only when these ones fit badly.
        switchingWeighed = surprise > (state.sinceOnset < FAULT_TIME ? TrackQuality.SURPRISING / 2 : TrackQuality.SURPRISING);
        if (switchingWeighed) {
            addSwitching(
                    state,
                    predictor.pathResponse(),
                    Math.max(corrector.meanSquare(0, m) * SIZE_PER_INNOVATION, SMALLEST_SIZE * inputNoise),
                    h);
            if (state.age < YOUNG) {
                addWrongRates(state, predictor.transition(), h);
            }
            if (state.surprise > 1.5 * TrackQuality.SURPRISING && noise.steered().length > 0) {
                addSteps(predictor.transition(), noise, usual, Math.min(STEPPED, STEP_RATE * h));
            }
        }
        best = corrector.decide();
        if (!switchingWeighed && usual * LEVEL_RATIO < inputNoise / 10) {
            corrector.settleOn(asBefore);
        }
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
        Verdict verdict = best.equals(unanswered) && jumpScore() > CLEAR_JUMP ? Verdict.BAD_INPUTS : Verdict.SOUND;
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

    /** Adds the posterior mean of what had happened to the state before the interval began. */
    void addEarlierEvents(double[] start) {
        addPath(steps, stepsNow, start);
        addPath(wrongRates, rateColumns, start);
    }

    /** Whether a grid that was at peace has, by this frame alone, clearly jumped. */
    boolean isSudden(AdaptiveState state) {
        return state.sinceOnset >= FAULT_TIME && state.strikes == 0 && surprise > 2 * CLEAR_JUMP * CLEAR_JUMP;
    }

    /** Whether it took a large step in a set point to explain the frame. */
    boolean tookALargeStep() {
        return best.varianceOf(steps) >= LARGE_STEP * LARGE_STEP;
    }

    /** The NIS of all that was measured, if the grid went on as before. */
    double surprise() {
        return surprise;
    }

    /** The NIS that is left when the grid gets the blame only for a jump that the inputs clearly show. */
    double unexplained() {
        return jumpScore() > CLEAR_JUMP ? best.nis(0, d) : surprise;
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
                logVariance += story.weight() * Math.log(story.varianceOf(ringing) + sudden);
                switched += sudden > 0 ? story.weight() : 0;
                jump += story.weight() * (story.varianceOf(ringing) + sudden);
            }
        }
        // The caps keep one wild interval from leaving a noise that the linearization cannot bear.
        state.activity = Math.min(1 / h, QUIET_ACTIVITY + Math.exp(logVariance) / h / (1 + h / RINGING_TIME));
        if (switched > 0.5 && jumpScore() > CLEAR_JUMP + 1 && state.learning >= 0) {
            state.learning = Math.max(state.learning, LEARNING_TIME);
        }
        state.age = Math.min(state.age + 1, YOUNG);
        state.lastJump = Math.min(jump, 0.1);
        state.swing = Math.min(state.swing / (1 + h / SWING_TIME) + jump, 0.1);
        state.sinceOnset = switched > 0.5 ? 0 : Math.min(state.sinceOnset + h, 1);
    }

    private Hypothesis restless(double prior, double variance) {
        return corrector.add(prior).with(ringing, variance).withNoise(m, d, MODEL_ERROR * variance);
    }

    private void addSwitching(AdaptiveState state, Matrix response, double size, double h) {
        double usual = state.activity * h;
        // A fault that has just begun is about to be cleared.
        double prior = Math.min(
                0.3, h * (state.sinceOnset < FAULT_TIME || state.strikes > 0 ? CLEARING_RATE : SWITCHING_RATE));
        for (int part = 0; part < PARTS; part++) {
            corrector.define(onsets[part], shapes.onset(part, h), response);
            double share = 1.0 / PARTS + (part > 0 ? 0 : state.strikes > 0 ? EARLY_AFTER_SUSPECT : EARLY);
            corrector.weigh(
                    restless(prior * share, usual).with(onsets[part], size).withNoise(m, d, MODEL_ERROR * size));
        }
        corrector.define(ramp, shapes.ramp(), response);
        corrector.weigh(restless(prior * RAMPED, usual).with(ramp, size).withNoise(m, d, MODEL_ERROR * size));
        // The input alone jumped: a wrong sample, or a switching so recent that the device has not answered.
        unanswered = corrector.weigh(restless(state.strikes > 0 ? BAD_AGAIN : prior * UNANSWERED, usual)
                .withNoise(0, m, size));
        // A real switching that the model follows badly must not pass for a wrong sample.
        double unseen = Math.min(4 * size, UNSEEN_RINGING * UNSEEN_RINGING);
        corrector.weigh(restless(prior * ROUGH, usual + size + unseen).withNoise(m, d, ROUGH_ERROR * size + unseen));
    }

    /** A step at some time in the last interval, whose frame was already a surprise. */
    private void addSteps(Matrix transition, AdaptiveNoise noise, double usual, double prior) {
        int count = noise.steered().length;
        stepsNow.clear();
        for (int k = 0; k < count; k++) {
            stepsNow.setRow(k, noise.direction(k));
        }
        stepsBefore.setProduct(stepsNow, transition);
        // Halfway between a step at that interval's start and one at its end, give or take a uniform share.
        stepsBefore.add(-1, stepsNow);
        stepsNow.addRows(0, 0.5, stepsBefore, 0, count);
        stepsNow.addRows(count, Math.sqrt(1.0 / 12), stepsBefore, 0, count);
        corrector.define(steps, stepsNow, transition);
        corrector.weigh(restless(prior, usual).with(steps, SMALL_STEP * SMALL_STEP));
        corrector.weigh(restless(prior / 4, usual).with(steps, LARGE_STEP * LARGE_STEP));
    }

    /** One frame cannot show a frequency, so the start may have been made far off nominal. */
    private void addWrongRates(AdaptiveState state, Matrix transition, double h) {
        Matrix p = state.belief.covariance();
        rateColumns.clear();
        for (int r = 0; r < m; r++) {
            rateColumns.addRows(r, 1 / p.get(firstRate + r, firstRate + r), p, firstRate + r, 1);
        }
        corrector.define(wrongRates, rateColumns, transition);
        corrector.weigh(
                restless(WRONG_START, state.activity * h).with(wrongRates, corrector.meanSquare(0, m) / (h * h)));
    }

    private void addPath(Disturbance disturbance, Matrix shape, double[] path) {
        corrector.posterior(disturbance, weights);
        shape.addWeightedRowsTo(path, weights);
    }
}
