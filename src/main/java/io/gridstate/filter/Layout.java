package io.gridstate.filter;

/**
 * The adaptive filter's state vector: the device's states, then constants (set points and parameters), then the true
 * inputs, then as many rates at which the inputs drift.
 */
public record Layout(int states, int constants, int inputs, int outputs) {
    /** An interval is cut into this many parts, in each of which the inputs move along a straight line. */
    public static final int PARTS = 8;

    public int firstInput() {
        return states + constants;
    }

    public int firstRate() {
        return firstInput() + inputs;
    }

    public int size() {
        return firstRate() + inputs;
    }

    /** A measurement is the inputs, then the outputs. */
    public int measured() {
        return inputs + outputs;
    }

    /** A path holds each input's change in each part, the earliest part first. */
    public int pathLength() {
        return PARTS * inputs;
    }
}
