package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.Frame;
import io.gridstate.estimator.adaptive.model.Tuning.Rotor;
import io.gridstate.estimator.adaptive.model.Tuning.Start;
import io.gridstate.estimator.step.PhasorMath;

/**
 * Whether a machine was at rest when the filter started, as the start assumed. One frame cannot show it, and a wrong
 * rotor angle fits the next few as well as the right one. So the voltage and the powers are watched for a moment.
 */
public final class RestCheck {
    private static final int PENDING_FOR = 0;

    /** The seconds that are still to be watched, then the voltage, P and Q at the start. */
    private final double[] memory = new double[4];

    /** Watches the frames after this one, or none. */
    public void start(Frame frame, boolean watch) {
        memory[PENDING_FOR] = watch ? Start.REST_TIME : 0;
        if (watch) {
            System.arraycopy(signals(frame), 0, memory, 1, memory.length - 1);
        }
    }

    public boolean isPending() {
        return memory[PENDING_FOR] > 0;
    }

    /**
     * Takes in a frame that was believed, and says whether it shows that the machine was not at rest.
     *
     * @param noise the variance of a measured input plus that of an output
     * @param switched whether the grid has just switched after frames at rest, which ends the watch
     */
    public boolean refutes(ScreenedFrame frame, double noise, boolean switched) {
        if (!isPending() || !frame.complete()) {
            return false;
        }
        double[] now = signals(frame.frame());
        double squared = 0;
        for (int k = 0; k < now.length; k++) {
            squared += (now[k] - memory[1 + k]) * (now[k] - memory[1 + k]);
        }
        if (!switched && squared > Rotor.TRANSIENT * Rotor.TRANSIENT + Start.REST_NOISE * noise) {
            return true;
        }
        memory[PENDING_FOR] = switched ? 0 : Math.max(0, memory[PENDING_FOR] - frame.h());
        return false;
    }

    /** For saving and restoring alone. */
    double[] memory() {
        return memory;
    }

    private static double[] signals(Frame frame) {
        double[] u = frame.inputs();
        double[] z = frame.outputs();
        return new double[] {PhasorMath.magnitude(u), u[0] * z[0] + u[1] * z[1], u[1] * z[0] - u[0] * z[1]};
    }
}
