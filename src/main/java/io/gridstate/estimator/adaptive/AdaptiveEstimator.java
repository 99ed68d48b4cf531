package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.Calibration;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.SmoothableEstimator;
import io.gridstate.estimator.Status;
import io.gridstate.estimator.step.Excitation;
import io.gridstate.estimator.step.Innovation;
import io.gridstate.estimator.step.PhasorMath;
import io.gridstate.estimator.step.Report;
import io.gridstate.estimator.step.SetPoints;
import io.gridstate.estimator.step.Workspaces;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.adaptive.AdaptiveReport.Findings;
import io.gridstate.estimator.adaptive.AdaptiveState.Mode;
import io.gridstate.estimator.adaptive.Hypotheses.Verdict;
import io.gridstate.filter.DivergenceException;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;
import io.gridstate.filter.SmootherLink;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The adaptive SA-UKF on a real stream. This class decides what a frame is for: to start from, to track with, to leave
 * out, or to give up on and start again. It never diverges; when the numbers fail, it says that it is lost.
 */
public final class AdaptiveEstimator implements SmoothableEstimator {
    /** After more seconds than this the grid may have turned by anything, and a fresh start is the better guess. */
    private static final double LONGEST_BRIDGE = 1.001;

    /** A NIS above this just after a start shows that the device was not at rest. */
    private static final double NOT_AT_REST = 14;

    private final EstimatorSettings settings;
    private final DeviceSchema schema;
    private final Augmentation augmentation;
    private final Layout layout;
    private final Supplier<Tracker> maker;
    private final AdaptiveNoise noise;
    private final DriftDetector watch;
    private final ColdStart coldStart;
    private final Report report;
    private final AdaptiveReport reporter;
    private final boolean phasor;

    /** A current below this is noise. */
    private final double noCurrent;

    public AdaptiveEstimator(EstimatorSettings settings) {
        this.settings = settings;
        schema = settings.device().schema();
        augmentation = Augmentation.of(settings);
        layout = augmentation.layout();
        noise = new AdaptiveNoise(settings, augmentation);
        maker = () -> new Tracker(augmentation, noise.steered().length);
        watch = new DriftDetector(augmentation, noise.steered());
        coldStart = new ColdStart(settings, augmentation);
        report = new Report(schema, augmentation.carried());
        phasor = schema.hasPhasorTerminal();
        reporter = new AdaptiveReport(settings, augmentation, report);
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

    DriftDetector watch() {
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
        return new AdaptiveState(
                new Gaussian(layout.size()), c.values(), watch.newMemory(), Excitation.newMemory(settings));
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
    public List<Calibration> calibration(EstimatorState state) {
        // Against the full doubt about the other parameters, so that their errors widen the interval.
        return ((AdaptiveState) state).mode == Mode.WAITING ? List.of() : report.calibration(settings, belief(state));
    }

    @Override
    public Gaussian belief(EstimatorState state) {
        return ((AdaptiveState) state).belief;
    }

    @Override
    public Estimate step(EstimatorState memory, Frame frame, boolean full, @Nullable Consumer<SmootherLink> links) {
        AdaptiveState state = (AdaptiveState) memory;
        SetPoints.check(schema, frame.setPoints());
        ScreenedFrame sample = ScreenedFrame.of(frame, phasor);
        AdaptiveState fallback = state.fallback;
        state.fallback = null;
        if (state.mode == Mode.WAITING) {
            return sample.complete() && start(state, frame, false)
                    ? estimate(Status.INITIAL, state, Findings.NONE, full)
                    : Estimate.none(Status.WAITING);
        }
        double blindFor = frame.h() + (sample.hasInputs() ? 0 : state.unseen);
        if (state.mode == Mode.TRACKING && blindFor > LONGEST_BRIDGE) {
            hold(state, Mode.BLIND);
        }
        if (state.mode != Mode.TRACKING) {
            return resume(state, sample, full);
        }
        try {
            if (fallback != null && sample.complete() && fits(fallback.copy(), frame)) {
                state.set(fallback);
                Estimate estimate = track(state, sample, full, links);
                return estimate.with(Status.RESTORED);
            }
            return track(state, sample, full, links);
        } catch (DivergenceException breakdown) {
            return lose(state, sample, Findings.NONE, full);
        }
    }

    private Estimate track(AdaptiveState state, ScreenedFrame sample, boolean full, @Nullable Consumer<SmootherLink> links) {
        Frame frame = sample.frame();
        Tracker tracker = tracker();
        tracker.begin(this, state, frame);
        tracker.ignore(!sample.hasInputs(), !sample.hasOutputs());
        Hypotheses stories = tracker.explain(state, noise);
        Verdict verdict = stories.verdict(state, frame.h());
        Innovation innovation = sample.complete() ? tracker.innovation(state) : Innovation.NONE;
        double surprise = stories.best().nis(0, layout.measured());
        double jumpScore = stories.jumpScore();
        if (sample.complete()) {
            TrackQuality.scaleNoise(state, stories.surprise() / layout.measured());
        }

        // One frame without current may be a dropout; two are a trip.
        if (sample.hasOutputs()
                && hasCollapsed(state, frame)
                && (state.strikes > 0 || stories.surprise() > TrackQuality.SURPRISING)) {
            if (state.strikes > 0) {
                hold(state, Mode.OFFLINE);
                return resume(state, sample, full);
            }
            verdict = verdict == Verdict.BAD_OUTPUTS ? verdict : Verdict.ALL_BAD;
        }
        boolean sound = verdict == Verdict.SOUND;
        boolean startedBadly = state.assumedRest && state.age < Hypotheses.YOUNG && surprise > NOT_AT_REST;
        if (TrackQuality.givesUpWidening(state, settings.outputNoise().matrix().get(0, 0))
                || (sound ? startedBadly : TrackQuality.isOutOfStrikes(state))) {
            return lose(state, sample, new Findings(innovation, 0, jumpScore), full);
        }
        // Wrong inputs are already one of the stories that were weighed.
        if (!sound && verdict != Verdict.BAD_INPUTS) {
            tracker.ignore(verdict == Verdict.ALL_BAD, true);
            tracker.explain(state, noise);
        }
        AdaptiveState before = sound && stories.isSudden(state) ? state.copy() : null;
        Findings findings = new Findings(innovation, commit(state, frame, tracker, links), jumpScore);

        if (!sound) {
            TrackQuality.strike(state, sample);
            boolean maybeReal = verdict == Verdict.BAD_INPUTS && !tracker.answersAtOnce();
            return estimate(maybeReal ? Status.SUSPECT : Status.REJECTED, state, findings, full);
        }
        if (sample.complete()) {
            Excitation.observe(state.excitation, settings, frame, state.noiseScale());
        }
        Status status = TrackQuality.accept(state, sample, stories.unexplained(), stories.tookALargeStep());
        if (before != null) {
            // After a switching an inverter's current can be almost anything, so only the next frame can expose a fake.
            track(before, ScreenedFrame.of(frame.spoilt(), phasor), false, null);
            state.fallback = before;
        }
        return estimate(status, state, findings, full);
    }

    /** Whether a frame follows from a state with no story at all. */
    private boolean fits(AdaptiveState state, Frame frame) {
        Tracker tracker = tracker();
        tracker.begin(this, state, frame);
        return tracker.glance(state, noise).surprise() < TrackQuality.SURPRISING;
    }

    /** Returns how far the inputs left their course. */
    private double commit(AdaptiveState state, Frame frame, Tracker tracker, @Nullable Consumer<SmootherLink> links) {
        Gaussian predicted = tracker.disturbed();
        Context c = tracker.contextAt(state, settings.hz(), predicted);
        ToldSetPoints.step(augmentation, frame.setPoints(), predicted, c, state.parameters);
        SmootherLink link = links == null ? null : tracker.link(state);
        double jump = tracker.commit(state, watch, report);
        ToldSetPoints.pin(augmentation, frame.setPoints(), state.belief);
        report.confine(state.belief, state.parameters);
        if (links != null && link != null) {
            links.accept(link);
        }
        return jump;
    }

    /** Whether the frame has no current, where the device lately had a clear one. */
    private boolean hasCollapsed(AdaptiveState state, Frame frame) {
        return phasor
                && PhasorMath.magnitude(frame.outputs()) < noCurrent
                && Excitation.recentPower(state.excitation) > 2 * noCurrent;
    }

    private boolean start(AdaptiveState state, Frame frame, boolean shaken) {
        if (phasor && PhasorMath.isDeadBus(frame.inputs())) {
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
        Excitation.observe(state.excitation, settings, frame, state.noiseScale());
        return true;
    }

    private Estimate lose(AdaptiveState state, ScreenedFrame sample, Findings findings, boolean full) {
        TrackQuality.lose(state);
        turn(state, sample.frame().h());
        if (!sample.complete() || !start(state, sample.frame(), true)) {
            hold(state, Mode.BLIND);
        }
        return estimate(Status.LOST, state, findings, full);
    }

    /** A frame for a state that is being held. */
    private Estimate resume(AdaptiveState state, ScreenedFrame sample, boolean full) {
        Frame frame = sample.frame();
        turn(state, Math.min(frame.h(), LONGEST_BRIDGE));
        Status status;
        if (state.mode == Mode.OFFLINE) {
            boolean back = sample.complete() && PhasorMath.magnitude(frame.outputs()) > 1.5 * noCurrent;
            status = back && start(state, frame, true) ? Status.RESTARTED : Status.OFFLINE;
        } else if (sample.complete()) {
            status = start(state, frame, false) ? Status.RESTARTED : Status.LOST;
        } else {
            status = sample.shortfall();
        }
        return estimate(status, state, Findings.NONE, full);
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

    @Override
    public Estimate restate(EstimatorState state, Gaussian belief, Estimate filtered) {
        return reporter.estimate(
                tracker(),
                filtered.status(),
                (AdaptiveState) state,
                belief,
                Findings.of(filtered),
                filtered.covariance() != null);
    }

    private Estimate estimate(Status status, AdaptiveState state, Findings findings, boolean full) {
        return reporter.estimate(tracker(), status, state, state.belief, findings, full);
    }

    private Tracker tracker() {
        return Workspaces.get(augmentation, Tracker.class, maker);
    }
}
