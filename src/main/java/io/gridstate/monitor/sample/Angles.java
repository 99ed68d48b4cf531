package io.gridstate.monitor.sample;

/** Angles in radians. */
public final class Angles {
    private Angles() {}

    /** Within half a turn of zero. */
    public static double wrapped(double angle) {
        return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
    }
}
