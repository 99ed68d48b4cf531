package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.adaptive.model.Tuning.Screen;
import io.gridstate.estimator.adaptive.state.StoredScalars.Slot;

/** The pace of a stream: its usual step, and how long it has gone without inputs. */
public final class FrameTiming {
    private double usualStep;
    private double withoutInputs;

    public void start() {
        withoutInputs = 0;
    }

    /** Whether the inputs have been away for too long to predict across. */
    public boolean isBeyondBridging(ScreenedFrame frame) {
        return frame.h() + (frame.hasInputs() ? 0 : withoutInputs) > Screen.LONGEST_BRIDGE;
    }

    /** Follows the usual step, and says whether this one was a gap. */
    public boolean observe(ScreenedFrame frame) {
        double h = frame.h();
        double usual = usualStep;
        usualStep = usual == 0 || h < usual / Screen.GAP
                ? h
                : (1 - Screen.STEP_GAIN) * usual + Screen.STEP_GAIN * Math.min(h, 2 * usual);
        withoutInputs = frame.hasInputs() ? 0 : withoutInputs + h;
        return usual > 0 && h > Screen.GAP * usual;
    }

    void save(StoredScalars stored) {
        stored.set(Slot.USUAL_STEP, usualStep);
        stored.set(Slot.WITHOUT_INPUTS, withoutInputs);
    }

    void restore(StoredScalars stored) {
        usualStep = stored.get(Slot.USUAL_STEP);
        withoutInputs = stored.get(Slot.WITHOUT_INPUTS);
    }
}
