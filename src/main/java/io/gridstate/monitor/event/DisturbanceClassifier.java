package io.gridstate.monitor.event;

import io.gridstate.estimator.Status;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Memory;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;
import io.gridstate.monitor.sample.Sample.Finding;
import org.jspecify.annotations.Nullable;

/**
 * Tells a disturbance from bad data. A frame that leaves the {@link Baseline} could be either, so the baseline is held while
 * the next frames decide:
 *
 * <ul>
 *   <li>they are back on it, and the device has not stirred: a bad sample;
 *   <li>the voltage stays away, and the device answers as its model says or at least visibly: the grid has moved;
 *   <li>one signal stays away and the filter can make nothing of it: a step that the model does not explain.
 * </ul>
 */
public final class DisturbanceClassifier extends Memory {
    /** Chi-square values. Noise passes the first, on four signals, once in 2e8 frames; the second, on two, in 1,000. */
    private static final double LEAVES = 45;

    private static final double STAYS_AWAY = 14;

    /** A switching can look like a spike, but leaves a trace: this many frames must average no more than this. */
    private static final int FRAMES_BACK = 3;

    private static final double BACK = 6;

    /** The filter balks at noise too, so a sample that it left out must score this: noise does once in 30 hours at 30 fps. */
    private static final double WRONG = 36;

    /** At this the baseline is held, in case the next frames add enough. */
    private static final double STIRS = 22;

    /** At a low frame rate a whole fault can fall on a frame or two: frames that span more seconds than this. */
    private static final double LONGEST_GLITCH = 0.075;

    /** A smaller move, in per unit, is no disturbance however clean the data. */
    private static final double SMALLEST = 0.01;

    /** A move of the voltage by more than this, in per unit, is taken for a fault as soon as two frames agree on it. */
    private static final double DEEP = 0.3;

    /** The baseline is not held, nor carried over missing frames, for more seconds than this. */
    private static final double PATIENCE = 0.25;

    private Baseline baseline;

    /** The first and the latest frame of the departure that is being decided. */
    private @Nullable Timestamp since;

    private @Nullable Timestamp until;

    private int frames;
    private int framesBack;
    private double scoreBack;
    private int inputsAway;
    private int bothAway;
    private int rejectedFrames;
    private boolean rejected;
    private boolean lost;

    /** Whether the filter has put a move of the outputs down to a jump in the inputs. */
    private boolean inferred;

    /** By how much the frames' scores have exceeded {@link #STAYS_AWAY}, in all. */
    private double surplus;

    private double inputJump;
    private double outputJump;
    private double phaseJump;

    public DisturbanceClassifier(MonitorSettings settings) {
        baseline = new Baseline(settings);
    }

    /** Writes its finding into the sample. */
    public void observe(Sample s, EventLog log) {
        baseline.advance(s.h);
        boolean stale = s.inputRepeats + s.outputRepeats > 0;
        if (s.skipped > 2 || (since == null && baseline.coasted() > 3)) {
            baseline.forget();
            since = null;
        }
        if (s.absurd) {
            report(Finding.BAD_SAMPLE, s, s.t, s.t, 1);
            s.inputJump = s.voltage > Sample.ABSURD ? Math.min(s.voltage, Float.MAX_VALUE) : 0;
            s.outputJump = s.current > Sample.ABSURD ? Math.min(s.current, Float.MAX_VALUE) : 0;
        }
        if (!s.isUsable() || stale) {
            since = baseline.coasted() > frames + framesBack + 3 ? null : since;
            return;
        }
        baseline.compare(s);
        double score = Math.max(baseline.inputDistance, baseline.outputDistance) > SMALLEST
                ? baseline.inputScore + baseline.outputScore
                : 0;
        if (log.isOngoing(EventKind.GRID_DISTURBANCE)) {
            // Amid a disturbance the filter may well refuse a true sample, so nothing is called bad.
            if (score > LEAVES && areInputsAway()) {
                open(s);
                conclude(Finding.GRID_MOVED, s);
            } else {
                baseline.follow(s);
            }
        } else if (log.isSensorOut() && baseline.outputScore > LEAVES && !areInputsAway()) {
            // The current's channel has come back, and the baseline was that of its stand-in values.
            conclude(Finding.NOTHING, s);
        } else if (since != null || score > STIRS || s.isRejected()) {
            decide(s, log);
        } else {
            baseline.follow(s);
        }
    }

    private void decide(Sample s, EventLog log) {
        Timestamp first = since == null ? open(s) : since;
        double score = baseline.inputScore + baseline.outputScore;
        boolean outputs = baseline.outputScore > STAYS_AWAY && baseline.outputDistance > SMALLEST;
        boolean inputs = areInputsAway();
        boolean tiny = isWithin(0.3);
        boolean undone = frames > 0 && s.estimate.undoesPrevious();
        if (undone) {
            // The filter has thrown out the frame before after all. It does so to a faint switching too, so the next
            // frames must still come back.
            rejectedFrames++;
        }
        if (undone || (frames > 0 && !inputs && !outputs && (tiny || !s.isRejected() || frames >= 3))) {
            framesBack++;
            scoreBack += tiny ? Math.min(score, BACK) : score;
            if (framesBack >= FRAMES_BACK || (surplus <= STAYS_AWAY && rejectedFrames == 0)) {
                settle(s, first, log);
            }
            return;
        }
        until = s.t;
        framesBack = 0;
        scoreBack = 0;
        frames++;
        rejectedFrames += s.isRejected() ? 1 : 0;
        rejected |= s.estimate.status() == Status.REJECTED;
        lost |= s.isLost();
        boolean accepted = !s.isRejected() && !lost;
        // A device's current shows a small move of the voltage better than the noisy voltage does.
        inferred |= outputs && accepted && !log.isSensorOut() && inferredJump(s) > SMALLEST;
        inputsAway += inputs ? 1 : 0;
        bothAway += inputs && outputs ? 1 : 0;
        surplus += score - STAYS_AWAY;
        inputJump = Math.max(inputJump, baseline.inputDistance);
        outputJump = Math.max(outputJump, baseline.outputDistance);
        boolean agreed = frames > 2
                || ((!inputs || baseline.inputAgrees) && (!outputs || baseline.outputAgrees || inputJump > DEEP));
        boolean voltageMoved = inputsAway >= 2 && inputs && agreed;
        boolean deviceMoved = inferred && frames >= 2 && outputs && agreed;
        // Two bad samples in a row can agree by chance, so once the filter has balked it takes an answer or a third.
        boolean trusted = accepted && (rejectedFrames == 0 || frames > 2 || (inputs && outputs && bothAway == 1));
        if (surplus > LEAVES && (((voltageMoved || deviceMoved) && trusted) || bothAway >= 3)) {
            conclude(Finding.GRID_MOVED, s);
        } else if (frames >= 3 && inputsAway == 0 && !inferred && rejectedFrames == 0 && surplus <= 2 * LEAVES) {
            // Nothing has switched. A baseline that is held any longer turns the grid's ordinary drift into a jump.
            since = null;
            baseline.follow(s);
        } else if (frames >= 4 && s.t.secondsSince(first) > PATIENCE) {
            // What the filter follows without the voltage moving is the device's own doing, such as a new set point.
            boolean refused = lost || rejectedFrames >= (s.settings.machine ? 1 : 2);
            boolean unexplained = refused && !log.isSensorOut() && !log.isDeviceOut();
            conclude(unexplained ? Finding.UNEXPLAINED_STEP : Finding.NOTHING, s);
        }
    }

    /** The frames are back on the baseline, or near it. */
    private void settle(Sample s, Timestamp first, EventLog log) {
        if (lost && bothAway == 0 && !isWithin(0.5) && !log.isSensorOut() && !log.isDeviceOut()) {
            // The signal is as far off as it was, and only the uncertainty of the held baseline has grown to cover it.
            conclude(Finding.UNEXPLAINED_STEP, s);
            return;
        }
        boolean clear = surplus > 2 * LEAVES && Math.max(inputJump, outputJump) > SMALLEST;
        // The grid drifts while the baseline is held, so a clear jump that the filter left out need only be mostly
        // gone.
        boolean leftOut = clear && rejectedFrames >= frames && isWithin(0.5);
        boolean sharp = rejected || leftOut || scoreBack <= BACK * framesBack;
        boolean filterSays = rejectedFrames > 0
                && surplus > WRONG - STAYS_AWAY
                && !log.isSensorOut()
                && !log.isOngoing(EventKind.MODEL_MISMATCH);
        boolean answered = s.settings.gated && rejectedFrames == 0 && bothAway == frames;
        Timestamp last = until == null ? first : until;
        boolean lasted = (frames + 0.2) * s.h > LONGEST_GLITCH;
        if (clear && ((answered && (lasted || !sharp)) || (frames > 2 && bothAway > 0))) {
            report(Finding.GRID_MOVED, s, first, last, frames);
        } else if (sharp && (filterSays || (clear && frames <= 2)) && !log.isDeviceOut()) {
            report(Finding.BAD_SAMPLE, s, first, last, frames);
        }
        since = null;
        baseline.follow(s);
    }

    private static double inferredJump(Sample s) {
        var adaptation = s.estimate.adaptation();
        return adaptation == null ? 0 : adaptation.jump();
    }

    private Timestamp open(Sample s) {
        since = s.t;
        frames = 0;
        inputsAway = 0;
        bothAway = 0;
        rejectedFrames = 0;
        rejected = false;
        lost = false;
        inferred = false;
        surplus = 0;
        inputJump = baseline.inputDistance;
        outputJump = baseline.outputDistance;
        phaseJump = baseline.phaseJump();
        return s.t;
    }

    /** The old baseline no longer holds. */
    private void conclude(Finding finding, Sample s) {
        report(finding, s, since == null ? s.t : since, s.t, frames);
        since = null;
        baseline.forget();
        baseline.follow(s);
    }

    private void report(Finding finding, Sample s, Timestamp from, Timestamp to, int count) {
        s.finding = finding;
        s.foundFrom = from;
        s.foundTo = to;
        s.foundFrames = count;
        s.inputJump = inputJump;
        s.outputJump = outputJump;
        s.voltageBefore = baseline.voltage();
        s.phaseJump = phaseJump;
    }

    /** Whether the frame is nearer to the baseline than this share of the departure's jump. */
    private boolean isWithin(double share) {
        return baseline.inputDistance + baseline.outputDistance < share * (inputJump + outputJump);
    }

    private boolean areInputsAway() {
        return baseline.inputScore > STAYS_AWAY && baseline.inputDistance > SMALLEST;
    }

    public DisturbanceClassifier copy() {
        DisturbanceClassifier copy = (DisturbanceClassifier) shallowCopy();
        copy.baseline = baseline.copy();
        return copy;
    }

    @Override
    public void exchange(Archive archive) {
        baseline.exchange(archive.part("course"));
        since = archive.time("since", since);
        until = archive.time("until", until);
        frames = archive.count("frames", frames);
        framesBack = archive.count("framesBack", framesBack);
        scoreBack = archive.number("scoreBack", scoreBack);
        inputsAway = archive.count("inputsAway", inputsAway);
        bothAway = archive.count("bothAway", bothAway);
        rejectedFrames = archive.count("doubted", rejectedFrames);
        rejected = archive.flag("rejected", rejected);
        lost = archive.flag("lost", lost);
        inferred = archive.flag("inferred", inferred);
        surplus = archive.number("surplus", surplus);
        inputJump = archive.number("inputJump", inputJump);
        outputJump = archive.number("outputJump", outputJump);
        phaseJump = archive.number("phaseJump", phaseJump);
    }
}
