package io.gridstate.monitor.event;

import io.gridstate.monitor.sample.Angles;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Memory;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/**
 * Where the measurements were heading, and how far they usually stray from there. It needs no model and no filter, so it
 * serves every method. A phasor terminal is followed as the voltage's magnitude, its angle with a rate of turn, and the
 * current in the frame of that angle.
 */
final class Baseline extends Memory {
    private static final int MAGNITUDE = 0;
    private static final int ANGLE = 1;
    private static final int CURRENT_D = 2;
    private static final int CURRENT_Q = 3;

    /** The baseline is a least-squares fit to about this many seconds, and the scatter an average over this many. */
    private static final double FIT_TIME = 0.4;

    private static final double SCATTER_TIME = 10;

    /** A residual counts towards the scatter as at most this many variances, so that a fault hardly widens it. */
    private static final double CLIP = 8;

    private static final double LEAST_SCATTER = 1e-10;
    private static final double GROWN_RATIO = 2;

    private final MonitorSettings settings;
    private double[] level;
    private double[] scatter;
    private double[] residual;
    private double[] earlier;
    private double turn;

    /** How many frames the fit and the scatter rest on, and how many have gone by since the last of them. */
    private int fitted;

    private int learnt;
    private int coasted;

    /** Of the frame last compared: its squared distance in standard deviations, and its distance in per unit. */
    double inputScore;

    double outputScore;
    double inputDistance;
    double outputDistance;

    /** Whether it is off in much the same direction as the frame compared before it. */
    boolean inputAgrees;

    boolean outputAgrees;

    Baseline(MonitorSettings settings) {
        this.settings = settings;
        scatter = settings.noise.clone();
        level = new double[scatter.length];
        residual = new double[scatter.length];
        earlier = new double[scatter.length];
    }

    /** Moves on to the next frame's time. */
    void advance(double h) {
        if (settings.phasor) {
            level[ANGLE] = Angles.wrapped(level[ANGLE] + turn * h);
        }
        coasted = next(coasted);
    }

    /** Starts again from the next frame that is followed. */
    void forget() {
        fitted = 0;
    }

    int coasted() {
        return coasted;
    }

    double voltage() {
        return level[MAGNITUDE];
    }

    double phaseJump() {
        return settings.phasor ? residual[ANGLE] : 0;
    }

    /** Measures a frame against the baseline. Until there is one, every frame lies on it. */
    void compare(Sample s) {
        System.arraycopy(residual, 0, earlier, 0, residual.length);
        if (settings.phasor) {
            residual[MAGNITUDE] = s.voltage - level[MAGNITUDE];
            residual[ANGLE] = Angles.wrapped(Math.atan2(s.inputs[1], s.inputs[0]) - level[ANGLE]);
            compareCurrent(s);
        } else {
            for (int i = 0; i < level.length; i++) {
                residual[i] = (i < settings.inputs ? s.inputs[i] : s.outputs[i - settings.inputs]) - level[i];
            }
        }
        inputScore = 0;
        outputScore = 0;
        inputDistance = 0;
        outputDistance = 0;
        for (int i = 0; fitted >= 2 && i < level.length; i++) {
            double squared = squared(i, s);
            double score = squared / (Math.max(scatter[i], LEAST_SCATTER) * varianceRatio(i));
            if (i < settings.inputs) {
                inputScore += score;
                inputDistance += squared;
            } else {
                outputScore += score;
                outputDistance += squared;
            }
        }
        inputDistance = Math.sqrt(inputDistance);
        outputDistance = Math.sqrt(outputDistance);
        inputAgrees = agrees(0, settings.inputs);
        outputAgrees = agrees(settings.inputs, residual.length);
    }

    /** Within 60°. */
    private boolean agrees(int from, int to) {
        double product = 0;
        double now = 0;
        double before = 0;
        for (int i = from; i < to; i++) {
            product += residual[i] * earlier[i];
            now += residual[i] * residual[i];
            before += earlier[i] * earlier[i];
        }
        return product > 0 && 4 * product * product > now * before;
    }

    /** Takes the frame last compared into the baseline, with the gains of a growing and then fading least-squares fit. */
    void follow(Sample s) {
        if (fitted >= 2) {
            learnt = next(learnt);
            // The stated noise is only a first guess, and fades as the cube of the frames seen.
            double gain = Math.min(0.5, Math.max(s.h / SCATTER_TIME, 3 / (learnt + 12.0)));
            for (int i = 0; i < level.length; i++) {
                double widest = CLIP * Math.max(scatter[i], LEAST_SCATTER);
                scatter[i] += gain * (Math.min(squared(i, s) / varianceRatio(i), widest) - scatter[i]);
            }
        }
        fitted = (int) Math.min(fitted + 1.0, Math.max(6, FIT_TIME / s.h));
        double n = fitted;
        if (settings.phasor) {
            level[ANGLE] += 2 * (2 * n - 1) / (n * (n + 1)) * residual[ANGLE];
            turn += fitted > 1 ? 6 / (n * (n + 1)) * residual[ANGLE] / (Math.max(1, coasted) * s.h) : 0;
            compareCurrent(s);
        }
        for (int i = 0; i < level.length; i++) {
            level[i] += isAngle(i) ? 0 : residual[i] / Math.min(n, 1 + n / 3);
        }
        coasted = 0;
    }

    private void compareCurrent(Sample s) {
        double cos = Math.cos(level[ANGLE]);
        double sin = Math.sin(level[ANGLE]);
        residual[CURRENT_D] = cos * s.outputs[0] + sin * s.outputs[1] - level[CURRENT_D];
        residual[CURRENT_Q] = cos * s.outputs[1] - sin * s.outputs[0] - level[CURRENT_Q];
    }

    private double squared(int i, Sample s) {
        double distance = isAngle(i) ? residual[i] * Math.min(s.voltage, 1) : residual[i];
        return distance * distance;
    }

    /** A residual's variance over the scatter: larger while the fit is young, and the further it is extrapolated. */
    private double varianceRatio(int i) {
        double n = fitted;
        double drift = 1 + (isAngle(i) ? 0.25 : 0.1) * (coasted - 1);
        if (isAngle(i)) {
            return Math.max(drift * drift * lineVarianceRatio(1), lineVarianceRatio(Math.max(1, coasted)));
        }
        double own = drift * drift * (1 + 1 / n);
        if (!settings.phasor || i == MAGNITUDE) {
            return own;
        }
        // A young fit's angle is far off, and turns the current with it. A grown one's share is in the scatter.
        double across = level[i == CURRENT_D ? CURRENT_Q : CURRENT_D];
        return own + Math.min(1, across * across) * Math.max(0, lineVarianceRatio(coasted) - GROWN_RATIO);
    }

    /** The same for white noise about a least-squares line, this many frames after its last. */
    private double lineVarianceRatio(int ahead) {
        double n = fitted;
        double fromCentre = ahead + (n - 1) / 2;
        return 1 + 1 / n + 12 * fromCentre * fromCentre / (n * (n * n - 1));
    }

    private boolean isAngle(int i) {
        return settings.phasor && i == ANGLE;
    }

    Baseline copy() {
        Baseline copy = (Baseline) shallowCopy();
        copy.level = level.clone();
        copy.scatter = scatter.clone();
        copy.residual = residual.clone();
        copy.earlier = earlier.clone();
        return copy;
    }

    @Override
    public void exchange(Archive archive) {
        archive.numbers("level", level);
        archive.numbers("scatter", scatter);
        archive.numbers("residual", residual);
        turn = archive.number("turn", turn);
        fitted = archive.count("fitted", fitted);
        learnt = archive.count("learnt", learnt);
        coasted = archive.count("coasted", coasted);
    }
}
