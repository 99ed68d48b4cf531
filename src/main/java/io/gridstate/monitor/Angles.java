package io.gridstate.monitor;

/** Angles in radians. */
final class Angles {
    private Angles() {}

    /** Within half a turn of zero. */
    static double wrapped(double angle) {
        return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
    }
}
