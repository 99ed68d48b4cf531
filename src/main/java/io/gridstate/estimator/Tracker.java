package io.gridstate.estimator;

import io.gridstate.device.Context;
import io.gridstate.filter.Drift;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Hypothesis;
import io.gridstate.filter.Layout;
import io.gridstate.filter.MixtureCorrector;
import io.gridstate.filter.MovingInputPredictor;
import io.gridstate.filter.SmootherLink;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * One step of the adaptive filter, in the order {@link #begin}, {@link #explain}, {@link #commit}. It is a thread's
 * workspace, and changes the session's belief only in the last of these.
 */
final class Tracker {
    /** No linearization has to last longer than this, in seconds, unless a gap needs more than eight of them. */
    private static final double LONGEST_STAGE = 0.06;

    private final Layout layout;
    private final int m;
    private final int d;
    private final boolean phasor;
    private final AugmentedModel model;
    private final MovingInputPredictor predictor;
    private final MixtureCorrector corrector;
    private final Stories stories;
    private final Drift drift;
    private final Gaussian predicted;
    private final Matrix noise;
    private final double[] y;
    private final double[] path;
    private final double[] offset;
    private double h;
    private double frameSpeed;
    private double extraSpeed;

    Tracker(Augmentation augmentation, int steered) {
        layout = augmentation.layout();
        m = layout.inputs();
        d = layout.measured();
        phasor = augmentation.device().schema().hasPhasorTerminal();
        model = new AugmentedModel(augmentation);
        predictor = new MovingInputPredictor(layout, Tuning.spread);
        corrector = new MixtureCorrector(layout, Stories.MOST, Tuning.spread);
        stories = new Stories(layout, steered, corrector);
        drift = new Drift(layout);
        predicted = new Gaussian(layout.size());
        noise = new Matrix(d, d);
        y = new double[d];
        path = new double[layout.pathLength()];
        offset = new double[layout.size()];
    }

    /** Takes the frame into the filter's own turning frame, and sets the noise for the interval. */
    void begin(AdaptiveEstimator owner, AdaptiveState state, double step, double[] inputs, double[] outputs) {
        h = step;
        owner.watch().widen(state, h, offset);
        owner.noise().fill(drift, state, owner.watch(), h);
        System.arraycopy(inputs, 0, y, 0, m);
        System.arraycopy(outputs, 0, y, m, d - m);
        noise.clear();
        noise.setBlock(0, 0, owner.settings().inputNoise().matrix());
        noise.setBlock(m, m, owner.settings().outputNoise().matrix());
        noise.setScaled(state.noiseScale(), noise);
        drift.slopes.clear();
        drift.slopes.addToDiagonal(1);
        frameSpeed = 0;
        extraSpeed = 0;
        if (phasor) {
            turnFrame(state);
        }
        model.load(state.parameters, owner.settings().hz(), frameSpeed);
    }

    /** Leaves a part of the frame out. */
    void ignore(boolean inputs, boolean outputs) {
        Arrays.fill(y, inputs ? 0 : m, outputs ? d : m, Double.NaN);
    }

    /** Predicts, and weighs the stories. After a large jump it does so again, linearizing along the path just found. */
    Stories explain(AdaptiveState state, AdaptiveNoise processNoise) {
        int stages = 1;
        while (stages < Layout.PARTS && h > stages * LONGEST_STAGE) {
            stages *= 2;
        }
        Arrays.fill(path, 0);
        predictAndWeigh(state, processNoise, stages);
        if (corrector.meanSquare(0, m) * m > Tuning.relin * Tuning.relin + 20 * noise.get(0, 0)) {
            stories.path(h, path);
            predictAndWeigh(state, processNoise, Math.max(stages, 4));
        }
        return stories;
    }

    /** The outputs' innovation given the inputs, against the stated noise. */
    Innovation innovation(AdaptiveState state) {
        Hypothesis best = stories.best();
        double scale = state.noiseScale();
        double[] values = new double[d - m];
        double[] whitened = new double[d - m];
        for (int i = m; i < d; i++) {
            values[i - m] = best.innovation(m, i);
            whitened[i - m] = best.whitened(i) * Math.sqrt(scale);
        }
        if (phasor) {
            Phasors.turn(values, 0, state.phase + frameSpeed * h);
        }
        return new Innovation(values, whitened, best.nis(m, d) * scale);
    }

    /** Whether the outputs follow a step in the inputs at once, as a machine's current does and an inverter's cannot. */
    boolean answersAtOnce() {
        double gain = 0;
        for (int i = 0; i < m; i++) {
            for (int j = m; j < d; j++) {
                gain += Math.abs(corrector.sensitivity(layout.firstInput() + i, j));
            }
        }
        return gain > 0.1;
    }

    /** The prediction with its disturbances, which the caller may still shift before {@link #commit}. */
    Gaussian disturbed() {
        corrector.disturb(predicted);
        return predicted;
    }

    SmootherLink link(AdaptiveState state) {
        Matrix response = new Matrix(layout.size(), layout.size());
        response.setProduct(state.belief.root(), predictor.transition());
        return new SmootherLink(state.belief, response, predicted);
    }

    /** Corrects, and makes the result the session's. Returns how far the inputs left their course. */
    double commit(AdaptiveState state, DriftWatch watch, Report report) {
        corrector.correct(predicted);
        report.requireSane(predicted);
        state.belief.set(predicted);
        state.phase += frameSpeed * h;
        stories.learn(state, h);
        watch.observe(state, corrector, h);
        double squared = 0;
        for (int i = layout.firstInput(); i < layout.firstRate(); i++) {
            squared += corrector.shift(i) * corrector.shift(i);
        }
        return Math.sqrt(squared);
    }

    /** The parameters that a belief holds. */
    Context contextAt(AdaptiveState state, double hz, Gaussian belief) {
        model.load(state.parameters, hz, 0);
        return model.contextAt(belief.mean());
    }

    private void turnFrame(AdaptiveState state) {
        double[] mean = state.belief.mean();
        double re = mean[layout.firstInput()];
        double im = mean[layout.firstInput() + 1];
        frameSpeed = mean[layout.firstRate() + Augmentation.TURN];
        double magnitude = Math.sqrt(re * re + im * im);
        if (h > 2 * LONGEST_STAGE && magnitude > 0.5 && Math.hypot(y[0], y[1]) > 0.5) {
            // Over a gap the phasor may have turned far. Following it keeps the linearization near the truth.
            double expected = state.phase + frameSpeed * h + Math.atan2(im, re);
            extraSpeed = Math.IEEEremainder(Math.atan2(y[1], y[0]) - expected, 2 * Math.PI) / h;
            frameSpeed += extraSpeed;
        }
        drift.restingRates[Augmentation.TURN] = frameSpeed;
        drift.slopes.set(0, 0, re);
        drift.slopes.set(0, 1, im);
        drift.slopes.set(Augmentation.TURN, 0, -im);
        drift.slopes.set(Augmentation.TURN, 1, re);
        Phasors.turn(y, noise, -(state.phase + frameSpeed * h));
    }

    private void predictAndWeigh(AdaptiveState state, AdaptiveNoise processNoise, int stages) {
        int turn = layout.firstRate() + Augmentation.TURN;
        predicted.set(state.belief);
        if (extraSpeed != 0) {
            predicted.mean()[turn] += extraSpeed;
        }
        predictor.predict(model, predicted, drift, path, h, stages);

        // The path and the extra speed only chose where to linearize. The prior mean has neither.
        Arrays.fill(offset, 0);
        if (stages > 1) {
            predictor.pathResponse().addWeightedRowsTo(offset, path);
            for (int i = 0; i < offset.length; i++) {
                offset[i] = -offset[i]
                        - (extraSpeed == 0
                                ? 0
                                : extraSpeed * predictor.transition().get(turn, i));
            }
        }
        corrector.observe(model, predicted, offset, y, noise);
        stories.weigh(state, predictor, processNoise, noise.get(0, 0), h);
    }
}
