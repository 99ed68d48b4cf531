package io.gridstate.estimator.adaptive;

import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.adaptive.model.Tuning.Rotor;
import io.gridstate.estimator.adaptive.model.Tuning.Start;
import io.gridstate.estimator.adaptive.model.Tuning.Weigh;
import io.gridstate.estimator.adaptive.state.AdaptiveState;
import io.gridstate.estimator.adaptive.state.ScreenedFrame;
import io.gridstate.estimator.step.PhasorMath;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;

/**
 * A machine that is lost in a transient is not started anew: the steady state of such a frame is no state that it can be
 * in. Its rotor's angle and speed cannot jump, so they are kept, and all else is widened until the frame fits.
 */
record RotorContinuity(DeviceSchema schema, Layout layout, boolean machine) {
    static RotorContinuity of(EstimatorSettings settings, Layout layout) {
        DeviceSchema schema = settings.device().schema();
        boolean rotor = schema.speedState().isPresent() && schema.angleStates().length > 0;
        return new RotorContinuity(schema, layout, rotor && schema.hasPhasorTerminal() && settings.hasFeedthrough());
    }

    /** Whether the machine is in a transient, and its rotor was known well enough to be worth keeping. */
    boolean applies(AdaptiveState state, ScreenedFrame frame, double inputNoise) {
        if (!machine || !frame.complete()) {
            return false;
        }
        Gaussian belief = state.belief();
        int angle = schema.angleStates()[0];
        double dip =
                PhasorMath.magnitude(frame.frame().inputs()) - state.learning.recentPhasors()[0];
        return dip * dip + state.motion.squared() > Rotor.TRANSIENT * Rotor.TRANSIENT + Weigh.SURPRISING * inputNoise
                && belief.covariance().get(angle, angle) < Rotor.WIDEST_KEPT * Rotor.WIDEST_KEPT
                && Math.abs(belief.mean()[schema.speedState().orElseThrow()] - 1) < Start.FASTEST;
    }

    void widen(Gaussian belief) {
        int speed = schema.speedState().orElseThrow();
        for (int i = 0; i < layout.states(); i++) {
            double deviation = schema.isAngle(i) ? Rotor.ANGLE : i == speed ? Rotor.SPEED : Rotor.OTHER;
            belief.covariance().add(i, i, deviation * deviation);
        }
        belief.factor();
    }
}
