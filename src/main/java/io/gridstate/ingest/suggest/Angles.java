package io.gridstate.ingest.suggest;

import java.util.stream.IntStream;

/** What a recording's angles show of themselves, whatever their unit is said to be. */
final class Angles {
    static final double DEGREE = Math.PI / 180;

    private Angles() {}

    /** Whether two phases are a third of a turn apart, either way, were they in a unit of so many radians. */
    static boolean areAThirdApart(double[] one, double[] other, double radians) {
        // The lower quartile of the misfit, so that a fault may fill most of the record.
        double[] misfits = IntStream.range(0, one.length)
                .mapToDouble(row -> Math.abs(Math.abs(wrapped((one[row] - other[row]) * radians)) - 2 * Math.PI / 3))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return misfits.length > 0 && misfits[misfits.length / 4] < 15 * DEGREE;
    }

    /** Whether it ever jumps by about so much, as it does where it wraps. */
    static boolean jumpsBy(double[] angles, double turn) {
        return IntStream.range(1, angles.length)
                .anyMatch(row -> Math.abs(Math.abs(angles[row] - angles[row - 1]) / turn - 1) < 0.05);
    }

    static double wrapped(double radians) {
        return Math.IEEEremainder(radians, 2 * Math.PI);
    }
}
