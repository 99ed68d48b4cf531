package io.gridstate.estimator;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.AdaptiveState.Mode;
import io.gridstate.estimator.Stories.Verdict;
import io.gridstate.filter.DivergenceException;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;
import io.gridstate.filter.SmootherLink;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The adaptive SA-UKF on a real stream. This class decides what a frame is for: to start from, to track with, to leave
 * out, or to give up on and start again. It never diverges; when the numbers fail, it says that it is lost.
 */
final class AdaptiveEstimator implements SmoothableEstimator {
    /** After more seconds than this the grid may have turned by anything, and a fresh start is the better guess. */
    private static final double LONGEST_BRIDGE = 1.001;

    /** A step this many times the usual one has skipped a frame. */
    private static final double GAP = 1.6;

    /** No voltage or current comes near this, in per unit. */
    private static final double ABSURD = 100;

    /** Below this voltage a frame says too little about the angle to start from. */
    private static final double DEAD_BUS = 0.1;

    private static final int STRIKES_TO_LOSE = 3;
    private static final int PROBATION = 5;
    private static final double DEGRADED_SCALE = 2;

    /** A told set point is taken as known to this variance. */
    private static final double TOLD = 1e-8;

    private final EstimatorSettings settings;
    private final DeviceSchema schema;
    private final Augmentation augmentation;
    private final Layout layout;
    private final Supplier<Tracker> maker;
    private final AdaptiveNoise noise;
    private final DriftWatch watch;
    private final ColdStart coldStart;
    private final Report report;
    private final int[] angles;
    private final boolean phasor;

    /** A current below this is noise. */
    private final double noCurrent;

    AdaptiveEstimator(EstimatorSettings settings) {
        this.settings = settings;
        schema = settings.device().schema();
        augmentation = Augmentation.of(settings);
        layout = augmentation.layout();
        noise = new AdaptiveNoise(settings, augmentation);
        maker = () -> new Tracker(augmentation, noise.steered().length);
        watch = new DriftWatch(augmentation, noise.steered());
        coldStart = new ColdStart(settings, augmentation);
        report = new Report(schema, augmentation.carried());
        phasor = schema.hasPhasorTerminal();
        angles = phasor ? schema.angleStates() : new int[0];
        noCurrent =
                Math.max(0.005, 5 * Math.sqrt(settings.outputNoise().matrix().get(0, 0)));
    }

    @Override
    public EstimatorSettings settings() {
        return settings;
    }

    AdaptiveNoise noise() {
        return noise;
    }

    DriftWatch watch() {
        return watch;
    }

    @Override
    public List<String> stateNames() {
        return report.names();
    }

    @Override
    public AdaptiveState newState() {
        Context c = settings.context();
        schema.setPoints().stream()
                .filter(setPoint -> !settings.givenParameters().containsKey(setPoint.name()))
                .forEach(setPoint -> c.set(setPoint, Double.NaN));
        return new AdaptiveState(new Gaussian(layout.size()), c.values(), watch.newMemory());
    }

    @Override
    public EstimatorState restore(Map<String, double[]> arrays) {
        AdaptiveState state = newState();
        state.read(arrays);
        return state;
    }

    @Override
    public Map<String, Double> parameters(EstimatorState state) {
        return report.parameters(((AdaptiveState) state).parameters);
    }

    @Override
    public Gaussian belief(EstimatorState state) {
        return ((AdaptiveState) state).belief;
    }

    @Override
    public Estimate step(EstimatorState memory, Frame frame, boolean full, @Nullable Consumer<SmootherLink> links) {
        AdaptiveState state = (AdaptiveState) memory;
        SetPoints.check(schema, frame.setPoints());
        boolean absurd = isAbsurd(frame.inputs()) || isAbsurd(frame.outputs());
        // A PMU that has dropped out may send zeros with a good status word.
        boolean blank = phasor && Phasors.magnitude(frame.inputs()) == 0 && Phasors.magnitude(frame.outputs()) == 0;
        boolean hasInputs = !blank && StateArrays.allPresent(frame.inputs()) && !isAbsurd(frame.inputs());
        boolean hasOutputs = !blank && StateArrays.allPresent(frame.outputs()) && !isAbsurd(frame.outputs());
        boolean complete = hasInputs && hasOutputs;

        if (state.mode == Mode.WAITING) {
            return complete && start(state, frame, false)
                    ? estimate(Status.INITIAL, state, Outcome.NONE, full)
                    : Estimate.none(Status.WAITING);
        }
        if (state.mode == Mode.TRACKING
                && state.unseen + frame.h() > LONGEST_BRIDGE
                && (frame.h() > LONGEST_BRIDGE || !complete)) {
            hold(state, Mode.BLIND);
        }
        if (state.mode != Mode.TRACKING) {
            return resume(state, frame, complete, absurd, full);
        }
        try {
            return track(state, frame, hasInputs, hasOutputs, absurd, full, links);
        } catch (DivergenceException breakdown) {
            return lose(state, frame, complete, Outcome.NONE, full);
        }
    }

    private Estimate track(
            AdaptiveState state,
            Frame frame,
            boolean hasInputs,
            boolean hasOutputs,
            boolean absurd,
            boolean full,
            @Nullable Consumer<SmootherLink> links) {
        double h = frame.h();
        boolean complete = hasInputs && hasOutputs;
        Tracker tracker = tracker();
        tracker.begin(this, state, h, frame.inputs(), frame.outputs());
        tracker.ignore(!hasInputs, !hasOutputs);
        Stories stories = tracker.explain(state, noise);
        Verdict verdict = stories.verdict(state, h);
        Innovation innovation = complete ? tracker.innovation(state) : Innovation.NONE;
        double surprise = stories.best().nis(0, layout.measured());
        double jumpScore = stories.jumpScore();
        if (complete) {
            scaleNoise(
                    state,
                    verdict == Verdict.SOUND || state.strikes > 0
                            ? stories.best().nis(layout.inputs(), layout.measured())
                            : 2);
        }
        if (hasOutputs && hasCollapsed(state, frame) && state.strikes > 0) {
            hold(state, Mode.OFFLINE);
            return resume(state, frame, complete, absurd, full);
        }
        boolean rejected =
                verdict != Verdict.SOUND || (hasOutputs && hasCollapsed(state, frame) && surprise > Tuning.surprise);
        if (rejected) {
            if (state.strikes + 1 >= STRIKES_TO_LOSE) {
                return lose(state, frame, complete, new Outcome(innovation, 0, jumpScore), full);
            }
            if (verdict != Verdict.BAD_INPUTS) {
                tracker.ignore(verdict != Verdict.BAD_OUTPUTS, true);
                tracker.explain(state, noise);
            }
        }
        stepSetPoints(state, tracker.disturbed(), frame.setPoints(), tracker);
        SmootherLink link = links == null ? null : tracker.link(state);
        double jump = tracker.commit(state, watch, report);
        pinSetPoints(state, frame.setPoints());
        report.confine(state.belief, state.parameters);
        if (links != null && link != null) {
            links.accept(link);
        }

        boolean gap = state.usualStep > 0 && h > GAP * state.usualStep;
        state.usualStep = state.usualStep == 0 || h < state.usualStep / GAP
                ? h
                : 0.9 * state.usualStep + 0.1 * Math.min(h, 2 * state.usualStep);
        state.unseen = hasInputs ? 0 : state.unseen + h;
        state.strikes = rejected ? state.strikes + 1 : complete ? 0 : state.strikes;
        state.surprise = rejected ? 1e3 : surprise;
        state.probation = complete && !rejected ? Math.max(0, state.probation - 1) : state.probation;
        Status status = verdict == Verdict.BAD_INPUTS && !tracker.answersAtOnce()
                ? Status.SUSPECT
                : rejected || absurd
                        ? Status.REJECTED
                        : !complete
                                ? Status.PREDICTED
                                : state.probation > 0
                                        ? Status.LOST
                                        : gap
                                                ? Status.BRIDGED
                                                : state.noiseScale() > DEGRADED_SCALE ? Status.DEGRADED : Status.OK;
        return estimate(status, state, new Outcome(innovation, jump, jumpScore), full);
    }

    /** Raises the noise slowly while the NIS stays well above its mean, and lowers it again as slowly. */
    private void scaleNoise(AdaptiveState state, double nis) {
        double perOutput = Math.min(nis / layout.outputs(), 8);
        state.logNoiseScale = Math.max(-0.5, Math.min(12, state.logNoiseScale + 0.02 * (perOutput - 1.25)));
    }

    /** Whether the frame has no current, where the device had a clear one. */
    private boolean hasCollapsed(AdaptiveState state, Frame frame) {
        if (!phasor || !(Phasors.magnitude(frame.outputs()) < noCurrent)) {
            return false;
        }
        double[] mean = state.belief.mean();
        double[] current = new double[2];
        Context c = settings.context();
        c.load(state.parameters, settings.hz());
        settings.device().h(mean, Arrays.copyOfRange(mean, layout.firstInput(), layout.firstRate()), c, current);
        return Phasors.magnitude(current) > 2 * noCurrent;
    }

    private boolean start(AdaptiveState state, Frame frame, boolean shaken) {
        if (phasor && Phasors.magnitude(frame.inputs()) < DEAD_BUS) {
            return false;
        }
        try {
            if (!coldStart.start(state, frame.inputs(), frame.outputs(), frame.setPoints(), shaken)) {
                return false;
            }
        } catch (DivergenceException noUsableStart) {
            return false;
        }
        report.confine(state.belief, state.parameters);
        return true;
    }

    private Estimate lose(AdaptiveState state, Frame frame, boolean complete, Outcome outcome, boolean full) {
        state.probation = PROBATION;
        turn(state, frame.h());
        if (!complete || !start(state, frame, true)) {
            hold(state, Mode.BLIND);
        }
        return estimate(Status.LOST, state, outcome, full);
    }

    /** A frame for a state that is being held. */
    private Estimate resume(AdaptiveState state, Frame frame, boolean complete, boolean absurd, boolean full) {
        turn(state, Math.min(frame.h(), LONGEST_BRIDGE));
        boolean offline = state.mode == Mode.OFFLINE;
        if (complete && !(offline && Phasors.magnitude(frame.outputs()) < 1.5 * noCurrent)) {
            boolean started = start(state, frame, offline);
            return estimate(
                    started ? Status.RESTARTED : offline ? Status.OFFLINE : Status.LOST, state, Outcome.NONE, full);
        }
        return estimate(
                offline ? Status.OFFLINE : absurd ? Status.REJECTED : Status.PREDICTED, state, Outcome.NONE, full);
    }

    private void turn(AdaptiveState state, double h) {
        state.phase += phasor ? h * state.belief.mean()[layout.firstRate() + Augmentation.TURN] : 0;
    }

    /** Keeps the last state, with intervals that admit that the device could be anywhere. */
    private void hold(AdaptiveState state, Mode mode) {
        Gaussian belief = state.belief;
        int speed = schema.speedState().orElse(-1);
        for (int i = 0; i < augmentation.firstDoubted(); i++) {
            boolean device = i < layout.states();
            double deviation = device && schema.isAngle(i)
                    ? Math.PI
                    : i == speed ? 0.05 : Math.max(0.5, Math.abs(belief.mean()[i]));
            if (device
                    || augmentation
                            .carried()
                            .get(i - layout.states())
                            .parameter()
                            .isSetPoint()) {
                belief.covariance().add(i, i, deviation * deviation);
            }
        }
        belief.factor();
        state.mode = mode;
    }

    /** A told value that the belief cannot account for is a step, which may move states at once. */
    private void stepSetPoints(AdaptiveState state, Gaussian predicted, double[] sent, Tracker tracker) {
        for (int k = 0; k < sent.length; k++) {
            if (Double.isNaN(sent[k])) {
                continue;
            }
            Parameter setPoint = schema.setPoints().get(k);
            int place = augmentation.placeOf(setPoint);
            if (place < 0 || !Conditioning.isPlausible(predicted, place, sent[k], TOLD)) {
                Context c = tracker.contextAt(state, settings.hz(), predicted);
                settings.device().stepSetPoint(predicted.mean(), setPoint, sent[k] - c.get(setPoint), c);
                state.parameters[setPoint.index()] = sent[k];
                if (place >= 0) {
                    predicted.mean()[place] = sent[k];
                }
            }
        }
    }

    private void pinSetPoints(AdaptiveState state, double[] sent) {
        boolean pinned = false;
        for (int k = 0; k < sent.length; k++) {
            int place = Double.isNaN(sent[k])
                    ? -1
                    : augmentation.placeOf(schema.setPoints().get(k));
            if (place >= 0) {
                Conditioning.tell(state.belief, place, sent[k], TOLD);
                pinned = true;
            }
        }
        if (pinned) {
            state.belief.factor();
        }
    }

    @Override
    public Estimate restate(EstimatorState memory, Gaussian belief, Estimate filtered) {
        Estimate.Adaptation adaptation = filtered.adaptation();
        Outcome outcome = new Outcome(
                new Innovation(filtered.innovation(), filtered.whitenedInnovation(), filtered.nis()),
                adaptation == null ? 0 : adaptation.jump(),
                adaptation == null ? 0 : adaptation.jumpScore());
        return estimate(filtered.status(), (AdaptiveState) memory, belief, outcome, filtered.covariance() != null);
    }

    private Estimate estimate(Status status, AdaptiveState state, Outcome outcome, boolean full) {
        return estimate(status, state, state.belief, outcome, full);
    }

    private Estimate estimate(Status status, AdaptiveState state, Gaussian belief, Outcome outcome, boolean full) {
        Context c = tracker().contextAt(state, settings.hz(), belief);
        double[] input = Arrays.copyOfRange(belief.mean(), layout.firstInput(), layout.firstRate());
        double frequency = Double.NaN;
        if (phasor) {
            Phasors.turn(input, 0, state.phase);
            frequency = 1 + belief.mean()[layout.firstRate() + Augmentation.TURN] / c.omegaB();
        }
        var adaptation =
                new Estimate.Adaptation(input, frequency, outcome.jump(), outcome.jumpScore(), state.noiseScale());
        double limiting = state.mode == Mode.TRACKING ? Limiter.probability(settings.device(), belief, c) : Double.NaN;
        Estimate estimate = report.estimate(status, belief, outcome.innovation(), limiting, adaptation, full);
        for (int angle : angles) {
            estimate.state()[angle] += state.phase;
        }
        return estimate;
    }

    private Tracker tracker() {
        return Workspaces.get(augmentation, Tracker.class, maker);
    }

    private static boolean isAbsurd(double[] values) {
        for (double value : values) {
            if (Math.abs(value) > ABSURD) {
                return true;
            }
        }
        return false;
    }

    private record Outcome(Innovation innovation, double jump, double jumpScore) {
        static final Outcome NONE = new Outcome(Innovation.NONE, 0, 0);
    }
}
