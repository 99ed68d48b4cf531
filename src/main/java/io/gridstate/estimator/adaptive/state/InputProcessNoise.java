package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.adaptive.model.Tuning.Input;
import io.gridstate.estimator.adaptive.state.StoredScalars.Slot;

/** How much the input, the terminal voltage, has lately moved beyond its rates, and so is expected to move next. */
public final class InputProcessNoise {
    private double intensity;
    private double lastJump;
    private double swing;
    private double sinceSwitching;

    /** Forgets what was known of the grid. A disturbed device is on a grid that is still moving. */
    public void start(boolean disturbed) {
        intensity = disturbed ? Input.DISTURBED : Input.START_INTENSITY;
        swing = disturbed ? Input.DISTURBED : Input.START_SWING;
        sinceSwitching = disturbed ? 0 : 1;
        lastJump = 0;
    }

    /** The variance that the input gains in h seconds. */
    public double variance(double h) {
        return intensity * h;
    }

    /** The input's squared change in the last interval, beyond its rates. */
    public double lastJump() {
        return lastJump;
    }

    /** The same, summed over the last fraction of a second: the grid is still swinging from these. */
    public double swing() {
        return swing;
    }

    /** Whether the last switching was so recent that it may be a fault which is still on. */
    public boolean mayBeInFault() {
        return sinceSwitching < Input.FAULT_TIME;
    }

    /** Carries what an interval showed over to the next. */
    public void observe(InputMotion motion, double h) {
        intensity = Math.min(1 / h, Input.QUIET + motion.typicalVariance() / h / (1 + h / Input.RINGING_TIME));
        lastJump = Math.min(motion.meanVariance(), Input.LARGEST_JUMP);
        swing = Math.min(swing / (1 + h / Input.SWING_TIME) + motion.meanVariance(), Input.LARGEST_JUMP);
        sinceSwitching = motion.switched() ? 0 : Math.min(sinceSwitching + h, 1);
    }

    void save(StoredScalars stored) {
        stored.set(Slot.INPUT_INTENSITY, intensity);
        stored.set(Slot.LAST_JUMP, lastJump);
        stored.set(Slot.SWING, swing);
        stored.set(Slot.SINCE_SWITCHING, sinceSwitching);
    }

    void restore(StoredScalars stored) {
        intensity = stored.get(Slot.INPUT_INTENSITY);
        lastJump = stored.get(Slot.LAST_JUMP);
        swing = stored.get(Slot.SWING);
        sinceSwitching = stored.get(Slot.SINCE_SWITCHING);
    }
}
