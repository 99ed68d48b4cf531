package io.gridstate.monitor.sample;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/** The chi-square figures that the tests need. */
public final class ChiSquare {
    /** The share of a right filter's windows that fails each test. Small, because a fleet is tested all day. */
    static final double FALSE_ALARM = 0.001;

    /** The normal deviate that is exceeded, on either side, that often. */
    public static final double NORMAL_BOUND = 3.2905;

    /** Those that leave {@link #FALSE_ALARM} outside them together, and the one that leaves it above. */
    public record Bounds(double lower, double upper, double oneSided) {}

    /** A quantile takes a search, and a window has only a few hundred sizes. */
    private static final Map<Integer, Bounds> BOUNDS = new ConcurrentHashMap<>();

    private ChiSquare() {}

    public static Bounds bounds(int degrees) {
        return BOUNDS.computeIfAbsent(degrees, k -> {
            var distribution = new ChiSquaredDistribution(k);
            return new Bounds(
                    distribution.inverseCumulativeProbability(FALSE_ALARM / 2),
                    distribution.inverseCumulativeProbability(1 - FALSE_ALARM / 2),
                    distribution.inverseCumulativeProbability(1 - FALSE_ALARM));
        });
    }

    /** The normal deviate that is as improbable, by Wilson and Hilferty's cube root. */
    public static double normalScore(double value, double degrees) {
        double variance = 2 / (9 * degrees);
        return (Math.cbrt(value / degrees) - 1 + variance) / Math.sqrt(variance);
    }
}
