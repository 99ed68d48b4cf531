package io.gridstate.session;

import io.gridstate.estimator.Estimate;
import io.gridstate.ingest.Timestamp;
import org.jspecify.annotations.Nullable;

/** The answer to one frame. An array is empty, and {@code nis} is NaN, where there is no such value. */
@SuppressWarnings("ArrayRecordComponent") // One for each frame: handed on, never copied or compared.
public record FrameEstimate(
        Timestamp t,
        String status,
        double[] state,
        double[] variance,
        double @Nullable [][] covariance,
        double[] innovation,
        double nis) {

    static final String DUPLICATE = "duplicate";
    static final String LATE = "late";
    static final double[] NONE = {};

    static FrameEstimate of(Timestamp t, Estimate e) {
        return new FrameEstimate(t, e.status().id(), e.state(), e.variance(), e.covariance(), e.innovation(), e.nis());
    }

    static FrameEstimate late(Timestamp t) {
        return new FrameEstimate(t, LATE, NONE, NONE, null, NONE, Double.NaN);
    }

    /** This estimate as the answer to a frame that was sent again. */
    FrameEstimate asDuplicate(Timestamp sent) {
        return new FrameEstimate(sent, DUPLICATE, state, variance, covariance, innovation, nis);
    }
}
