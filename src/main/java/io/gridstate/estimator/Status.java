package io.gridstate.estimator;

import java.util.Locale;

/** What became of a frame. Stored histories hold the ordinal, so new constants go at the end. */
public enum Status {
    /** No frame has yet given a state to start from, so there is no estimate. */
    WAITING,
    /** The first usable frame: the estimate is the initial state. */
    INITIAL,
    /** Predicted, and corrected by the measurement. */
    OK,
    /** A measurement is missing, so the estimate is a prediction. */
    PREDICTED,
    /** As {@link #OK}, after a gap that was short enough to predict across. */
    BRIDGED,
    /** The sample fits nothing that the device or the grid can do, and was left out. */
    REJECTED,
    /**
     * The voltage alone jumped, and was left out. It is a wrong sample or a switching at this very instant, and only
     * the next frame can tell which.
     */
    SUSPECT,
    /** Started anew from this frame, after a long gap or the device's return. */
    RESTARTED,
    /** The model has stopped explaining the data. The filter is finding the device again, with wide intervals. */
    LOST,
    /** The current has collapsed to zero, so the terminals say nothing. The last state is held, with wide intervals. */
    OFFLINE,
    /** Corrected, but the data has long strayed further than its stated noise allows, and the intervals are widened. */
    DEGRADED,
    /** As {@link #OK}, and it shows that the frame before, taken for a switching, was a wrong sample. That is undone. */
    RESTORED;

    private final String id = name().toLowerCase(Locale.ROOT);

    /** Whether the estimate was corrected by a sound frame, with the filter on track. */
    public boolean isTracked() {
        return this == OK || this == BRIDGED || this == RESTORED;
    }

    public String id() {
        return id;
    }
}
