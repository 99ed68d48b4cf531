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
    PREDICTED;

    private final String id = name().toLowerCase(Locale.ROOT);

    public String id() {
        return id;
    }
}
