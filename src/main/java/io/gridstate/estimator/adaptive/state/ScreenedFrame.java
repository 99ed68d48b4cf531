package io.gridstate.estimator.adaptive.state;

import static io.gridstate.estimator.adaptive.model.Tuning.Screen.ABSURD;
import static io.gridstate.estimator.adaptive.model.Tuning.Screen.HIGHEST_VOLTAGE;

import io.gridstate.estimator.Frame;
import io.gridstate.estimator.Status;
import io.gridstate.estimator.step.PhasorMath;
import io.gridstate.estimator.step.StateArrays;

/**
 * A frame, and which of its halves can be used at all.
 *
 * @param absurd whether a half was dropped for a value that no device can have
 */
public record ScreenedFrame(Frame frame, boolean hasInputs, boolean hasOutputs, boolean absurd) {
    public static ScreenedFrame of(Frame frame, boolean phasor) {
        // A PMU that has dropped out may send zeros with a good status word.
        boolean blank =
                phasor && PhasorMath.magnitude(frame.inputs()) == 0 && PhasorMath.magnitude(frame.outputs()) == 0;
        boolean wildInputs =
                isAbsurd(frame.inputs()) || (phasor && PhasorMath.magnitude(frame.inputs()) > HIGHEST_VOLTAGE);
        boolean wildOutputs = isAbsurd(frame.outputs());
        return new ScreenedFrame(
                frame,
                !blank && !wildInputs && StateArrays.allPresent(frame.inputs()),
                !blank && !wildOutputs && StateArrays.allPresent(frame.outputs()),
                wildInputs || wildOutputs);
    }

    public double h() {
        return frame.h();
    }

    public boolean complete() {
        return hasInputs && hasOutputs;
    }

    /** For a frame that is not complete. */
    public Status shortfall() {
        return absurd ? Status.REJECTED : Status.PREDICTED;
    }

    private static boolean isAbsurd(double[] values) {
        for (double value : values) {
            if (Math.abs(value) > ABSURD) {
                return true;
            }
        }
        return false;
    }
}
