package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.Frame;
import io.gridstate.estimator.step.Excitation;
import io.gridstate.estimator.step.Innovation;
import io.gridstate.estimator.step.PhasorMath;
import io.gridstate.estimator.step.Report;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceType;
import io.gridstate.filter.DivergenceException;
import io.gridstate.filter.Drift;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Hypothesis;
import io.gridstate.filter.Layout;
import io.gridstate.filter.Marginal;
import io.gridstate.filter.MixtureCorrector;
import io.gridstate.filter.MovingInputPredictor;
import io.gridstate.filter.SmootherLink;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * One step of the adaptive filter, in the order {@link #begin}, {@link #explain}, {@link #commit}. It is a thread's
 * workspace, and moves the session's belief on only in the last of these.
 */
final class Tracker {
    /** No linearization has to last longer than this, in seconds, unless a gap needs more than eight of them. */
    private static final double LONGEST_STAGE = 0.06;

    /** Sigma points lie this many deviations out. At the paper's √24, a wide prior would put them where no device can be. */
    private static final double SPREAD = 1.7;

    /** Closer still when calibrating: a stiff model turns the curvature across a wide prior into false slopes. */
    private static final double CALIBRATING_SPREAD = 0.1;

    /** Beyond this change in the input, in per unit, or twice it in an angle or an output, one linearization will not do. */
    private static final double FAR = 0.03;

    /** A current this close to its limit, in per unit, may meet it within the interval. */
    private static final double NEAR_LIMIT = 0.05;

    /** With a wider deviation of the angle, in radians, a step through the limiter has linearized the wrong side of it. */
    private static final double WIDEST_LIMITED = 0.15;

    private final DeviceType device;
    private final Layout layout;
    private final int m;
    private final int d;
    private final boolean phasor;
    private final boolean calibrating;
    private final AugmentedModel model;
    private final MovingInputPredictor predictor;
    private final MixtureCorrector corrector;
    private final Hypotheses stories;
    private final ConsiderParameters doubt;
    private final Excitation excitation;
    private final Marginal parameters;
    private final double[] shift;
    private final double[] shiftVariance;
    private final Drift drift;
    private final Gaussian predicted;
    private final Matrix noise;
    private final double[] y;
    private final double[] path;
    private final double[] start;
    private final double[] pull;
    private final double[] offset;
    private final int[] angles;
    private boolean limited;
    private double h;
    private double frameSpeed;
    private double extraSpeed;

    Tracker(Augmentation augmentation, int steered) {
        device = augmentation.device();
        layout = augmentation.layout();
        m = layout.inputs();
        d = layout.measured();
        phasor = augmentation.device().schema().hasPhasorTerminal();
        model = new AugmentedModel(augmentation);
        calibrating = augmentation.firstParameter() < augmentation.firstDoubted();
        double spread = calibrating ? CALIBRATING_SPREAD : SPREAD;
        predictor = new MovingInputPredictor(layout, spread);
        corrector = new MixtureCorrector(layout, Hypotheses.MOST, spread);
        stories = new Hypotheses(layout, steered, corrector);
        doubt = new ConsiderParameters(
                layout.size(),
                augmentation.firstDoubted(),
                augmentation.doubted().size());
        excitation = new Excitation(layout.size(), augmentation.firstParameter(), layout.firstInput());
        parameters = new Marginal(
                layout.size(), augmentation.firstParameter(), layout.firstInput() - augmentation.firstParameter());
        shift = new double[layout.size()];
        shiftVariance = new double[layout.size()];
        drift = new Drift(layout);
        predicted = new Gaussian(layout.size());
        noise = new Matrix(d, d);
        y = new double[d];
        path = new double[layout.pathLength()];
        angles = augmentation.device().schema().angleStates();
        start = new double[layout.size()];
        pull = new double[layout.size()];
        offset = new double[layout.size()];
    }

    /** Takes the frame into the filter's own turning frame, and sets the noise for the interval. */
    void begin(AdaptiveEstimator owner, AdaptiveState state, Frame frame) {
        h = frame.h();
        owner.watch().widen(state, h, parameters, offset);
        owner.noise().fill(drift, state, owner.watch(), h);
        System.arraycopy(frame.inputs(), 0, y, 0, m);
        System.arraycopy(frame.outputs(), 0, y, m, d - m);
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

    /**
     * Predicts, and weighs the stories. If that shows that much has moved, it does so again in several stages,
     * linearizing along the course that it has just found: a step of an iterated filter.
     */
    Hypotheses explain(AdaptiveState state, AdaptiveNoise processNoise) {
        glance(state, processNoise);
        limited = isNearLimit(state.belief) || isNearLimit(predicted);
        if (limited) {
            processNoise.addForLimiter(drift, state.belief.mean());
        }
        if (limited || hasMovedFar(state)) {
            stories.path(h, path);
            corrector.pull(offset);
            Arrays.fill(pull, 0);
            predictor.transition().addRowProductsTo(pull, offset);
            Arrays.fill(start, 0);
            state.belief.covariance().addWeightedRowsTo(start, pull);
            stories.addEarlierEvents(start);
            predictAndWeigh(state, processNoise, limited ? Layout.PARTS : Math.max(fewestStages(), 4));
        }
        return stories;
    }

    /** The first half of {@link #explain}. */
    Hypotheses glance(AdaptiveState state, AdaptiveNoise processNoise) {
        Arrays.fill(path, 0);
        Arrays.fill(start, 0);
        if (phasor) {
            start[layout.firstRate() + Augmentation.TURN] = extraSpeed;
        }
        predictAndWeigh(state, processNoise, fewestStages());
        return stories;
    }

    private int fewestStages() {
        int stages = 1;
        while (stages < Layout.PARTS && h > stages * LONGEST_STAGE) {
            stages *= 2;
        }
        return stages;
    }

    private boolean isNearLimit(Gaussian belief) {
        return device.currentExcess(belief.mean(), model.contextAt(belief.mean())) > -NEAR_LIMIT;
    }

    private boolean hasMovedFar(AdaptiveState state) {
        double far = FAR * FAR;
        for (int angle : angles) {
            double turned = predicted.mean()[angle] - state.belief.mean()[angle];
            if (turned * turned > 4 * far) {
                return true;
            }
        }
        return corrector.meanSquare(0, m) * m > far + 20 * noise.get(0, 0)
                || corrector.meanSquare(m, d) * (d - m) > 4 * far + 100 * noise.get(m, m);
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
            PhasorMath.turn(values, 0, state.phase + frameSpeed * h);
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
    double commit(AdaptiveState state, DriftDetector watch, Report report) {
        excitation.beforeCorrection(predicted);
        System.arraycopy(predicted.mean(), 0, shift, 0, shift.length);
        corrector.correct(predicted);
        for (int i = 0; i < shift.length; i++) {
            shiftVariance[i] =
                    corrector.shiftVariance(i) + predicted.covariance().get(i, i);
        }
        stories.learn(state, h);
        excitation.afterCorrection(
                predicted,
                state.learning > 0 ? 1 : state.learning < 0 ? 0 : Excitation.level(state.excitation, calibrating));
        state.learning -= Math.copySign(Math.min(h, Math.abs(state.learning)), state.learning);
        for (int i = 0; i < shift.length; i++) {
            shift[i] = predicted.mean()[i] - shift[i];
            shiftVariance[i] -= predicted.covariance().get(i, i);
        }
        predicted.factor();
        report.requireSane(predicted);
        for (int angle : angles) {
            if (limited && predicted.covariance().get(angle, angle) > WIDEST_LIMITED * WIDEST_LIMITED) {
                throw new DivergenceException("the angle is too uncertain to linearize a limiter around");
            }
        }
        state.belief.set(predicted);
        state.phase += frameSpeed * h;
        watch.observe(state, shift, shiftVariance, h);
        double squared = 0;
        for (int i = layout.firstInput(); i < layout.firstRate(); i++) {
            squared += shift[i] * shift[i];
        }
        return Math.sqrt(squared);
    }

    /** The belief as it is to be reported; see {@link ConsiderParameters}. */
    Gaussian reported(Gaussian belief, boolean full) {
        return doubt.average(belief, full);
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
        PhasorMath.turn(y, noise, -(state.phase + frameSpeed * h));
    }

    private void predictAndWeigh(AdaptiveState state, AdaptiveNoise processNoise, int stages) {
        predicted.set(state.belief);
        for (int i = 0; i < start.length; i++) {
            predicted.mean()[i] += start[i];
        }
        predictor.predict(model, predicted, drift, path, h, stages);

        // The start and the path only chose where to linearize. The prior mean has neither.
        Arrays.fill(offset, 0);
        if (stages > 1) {
            predictor.transition().addWeightedRowsTo(offset, start);
            predictor.pathResponse().addWeightedRowsTo(offset, path);
            for (int i = 0; i < offset.length; i++) {
                offset[i] = -offset[i];
            }
        }
        corrector.observe(model, predicted, offset, y, noise);
        stories.weigh(state, predictor, processNoise, noise.get(0, 0), h);
    }
}
