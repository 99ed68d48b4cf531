package io.gridstate.session;

import io.gridstate.estimator.Method;
import io.gridstate.ingest.Timestamp;

/** The filter broke down on a frame, so its batch was not applied. */
public final class BatchDivergedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int frame;
    private final transient Timestamp t;
    private final String reason;

    BatchDivergedException(Method method, int frame, Timestamp t, String reason) {
        super("%s diverged at `frames[%s]`, t = %s: %s. The batch was not applied. %s"
                .formatted(method.id(), frame, t, reason, advice(method)));
        this.frame = frame;
        this.t = t;
        this.reason = reason;
    }

    private static String advice(Method method) {
        return method == Method.RK4_UKF
                ? "RK4 is stable only at steps shorter than the device's fastest mode, about 0.5 ms for an inverter:"
                        + " use `sa-ukf`, or a higher frame rate."
                : "Check that the frames are in per unit on the device's rating, with the current positive out of the"
                        + " device, and that the parameters are the device's. After a long gap, start a new session.";
    }

    /** The frame's place in the body, from 0. */
    public int frame() {
        return frame;
    }

    public Timestamp t() {
        return t;
    }

    public String reason() {
        return reason;
    }
}
