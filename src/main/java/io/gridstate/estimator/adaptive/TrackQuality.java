package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.Status;

/** The adaptive filter's running judgement of a stream: how far to trust it, and what to call each frame. */
final class TrackQuality {
    /** A NIS above this, over four measured values, has a chance of under two in a hundred. */
    static final double SURPRISING = 12;

    /** A step this many times the usual one has skipped a frame. */
    private static final double GAP = 1.6;

    private static final int STRIKES_TO_LOSE = 3;
    private static final int PROBATION = 5;
    private static final double DEGRADED_SCALE = 2;

    // The logarithm of the noise scale follows the NIS of each measured value, capped so that a fault cannot move it
    // far.
    private static final double SCALE_RATE = 0.02;
    private static final double TOLERATED_NIS = 1.1;
    private static final double CAPPED_NIS = 6;
    private static final double STALE_NIS = 0.02;
    private static final double MOST_CREDIT = 0.5;

    /** A noise variance that no instrument has, in per unit. It would hide a filter that has gone astray. */
    private static final double HOPELESS_NOISE = 0.01;

    private TrackQuality() {}

    /** Raises the noise slowly while the NIS stays well above its mean, and lowers it again as slowly. */
    static void scaleNoise(AdaptiveState state, double nisPerValue) {
        double moved = state.logNoiseScale + SCALE_RATE * (Math.min(nisPerValue, CAPPED_NIS) - TOLERATED_NIS);
        // A NIS far below its mean shows that the scale is out of date, as after a spell of nonsense.
        moved -= state.logNoiseScale > 0 && nisPerValue < STALE_NIS ? 10 * SCALE_RATE : 0;
        state.logNoiseScale = Math.max(-MOST_CREDIT, moved);
    }

    /** Whether widening the stated noise has failed. If so the scale starts over, as the filter then must. */
    static boolean givesUpWidening(AdaptiveState state, double statedNoise) {
        boolean hopeless = state.noiseScale() > Math.max(2 * DEGRADED_SCALE, HOPELESS_NOISE / statedNoise);
        state.logNoiseScale = hopeless ? 0 : state.logNoiseScale;
        return hopeless;
    }

    /** Whether one more rejection would mean that the filter is wrong, not the samples. */
    static boolean isOutOfStrikes(AdaptiveState state) {
        return state.strikes + 1 >= STRIKES_TO_LOSE;
    }

    static void lose(AdaptiveState state) {
        state.probation = PROBATION;
    }

    /** Books a frame that was left out. */
    static void strike(AdaptiveState state, ScreenedFrame sample) {
        pace(state, sample);
        doubtTheStart(state);
        state.strikes++;
        state.surprise = 2 * SURPRISING;
    }

    /** Books a frame that was used as far as it went, and returns its status. */
    static Status accept(AdaptiveState state, ScreenedFrame sample, double surprise, boolean tookALargeStep) {
        boolean gap = pace(state, sample);
        state.surprise = surprise;
        if (sample.absurd()) {
            doubtTheStart(state);
        }
        if (!sample.complete()) {
            return sample.shortfall();
        }
        state.strikes = 0;
        state.probation = Math.max(state.probation - 1, tookALargeStep ? 2 : 0);
        if (state.probation > 0) {
            return Status.LOST;
        }
        if (gap) {
            return Status.BRIDGED;
        }
        return state.noiseScale() > DEGRADED_SCALE ? Status.DEGRADED : Status.OK;
    }

    /** A filter that is still settling accepts almost anything, so a sample that it cannot take counts against it. */
    private static void doubtTheStart(AdaptiveState state) {
        if (state.learning < 0) {
            lose(state);
        }
    }

    /** Follows the stream's usual step, and says whether this one was a gap. */
    private static boolean pace(AdaptiveState state, ScreenedFrame sample) {
        double h = sample.frame().h();
        double usual = state.usualStep;
        state.usualStep = usual == 0 || h < usual / GAP ? h : 0.9 * usual + 0.1 * Math.min(h, 2 * usual);
        state.unseen = sample.hasInputs() ? 0 : state.unseen + h;
        return usual > 0 && h > GAP * usual;
    }
}
