package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.adaptive.model.Tuning.Track;
import io.gridstate.estimator.adaptive.model.Tuning.Weigh;
import io.gridstate.estimator.adaptive.state.StoredScalars.Slot;

/** Whether the filter still follows the device: consecutive rejections, and the reacquisition after a loss. */
public final class TrackQuality {
    private int consecutiveRejections;

    /** How many frames must still fit before the device counts as found again. */
    private int reacquisition;

    /** The frames since the last start, counted only while they are few. */
    private int age;

    /** Whether the last start took the device to be at rest, with nothing to show it. */
    private boolean assumedRest;

    private double lastNis;

    public void start(boolean atAssumedRest) {
        assumedRest = atAssumedRest;
        consecutiveRejections = 0;
        age = 0;
        lastNis = 0;
    }

    public boolean isYoung() {
        return age < Track.YOUNG;
    }

    public boolean followsRejection() {
        return consecutiveRejections > 0;
    }

    public boolean isReacquiring() {
        return reacquisition > 0;
    }

    /** The last frame's NIS, for all that it measured. */
    public double lastNis() {
        return lastNis;
    }

    /** Whether this frame shows that the filter is wrong, not the samples. */
    public boolean isLostBy(boolean sound, double nis) {
        return sound
                ? assumedRest && isYoung() && nis > Track.NOT_AT_REST
                : consecutiveRejections + 1 >= Track.REJECTIONS_TO_LOSE;
    }

    public void lose() {
        reacquisition = Track.REACQUISITION;
    }

    /** Books a frame that was left out. */
    public void reject() {
        age = Math.min(age + 1, Track.YOUNG);
        consecutiveRejections++;
        lastNis = 2 * Weigh.SURPRISING;
    }

    /** Books a frame that was used as far as it went. */
    public void accept(boolean complete, double nis, boolean tookALargeStep) {
        age = Math.min(age + 1, Track.YOUNG);
        lastNis = nis;
        if (complete) {
            consecutiveRejections = 0;
            reacquisition = Math.max(reacquisition - 1, tookALargeStep ? Track.AFTER_LARGE_STEP : 0);
        }
    }

    void save(StoredScalars stored) {
        stored.set(Slot.LAST_NIS, lastNis);
        stored.set(Slot.REJECTIONS, consecutiveRejections);
        stored.set(Slot.REACQUISITION, reacquisition);
        stored.set(Slot.AGE, age);
        stored.set(Slot.ASSUMED_REST, assumedRest ? 1 : 0);
    }

    void restore(StoredScalars stored) {
        lastNis = stored.get(Slot.LAST_NIS);
        consecutiveRejections = (int) stored.get(Slot.REJECTIONS);
        reacquisition = (int) stored.get(Slot.REACQUISITION);
        age = (int) stored.get(Slot.AGE);
        assumedRest = stored.get(Slot.ASSUMED_REST) != 0;
    }
}
