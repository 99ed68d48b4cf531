package io.gridstate.estimator.adaptive.state;

/** The single numbers of an {@link AdaptiveState}, as one array of a snapshot. */
@SuppressWarnings("EnumOrdinal")
final class StoredScalars {
    /** Snapshots hold this order. */
    enum Slot {
        MODE,
        PHASE,
        INPUT_INTENSITY,
        LAST_JUMP,
        SWING,
        /** The logarithm of the noise scale, less the credit. One of the two is zero. */
        NOISE_SCALE,
        SINCE_SWITCHING,
        USUAL_STEP,
        WITHOUT_INPUTS,
        LAST_NIS,
        REJECTIONS,
        REACQUISITION,
        AGE,
        /** The seconds of forced learning, less those of settling. One of the two is zero. */
        LEARNING,
        ASSUMED_REST
    }

    private static final int SIZE = Slot.values().length;

    private final double[] values = new double[SIZE];

    double get(Slot slot) {
        return values[slot.ordinal()];
    }

    void set(Slot slot, double value) {
        values[slot.ordinal()] = value;
    }

    double[] values() {
        return values;
    }
}
