package io.gridstate.ingest.time;

import java.util.Arrays;
import java.util.Comparator;

/** The rates at which PMUs report, in frames a second (IEEE C37.118, and what vendors add). */
public final class ReportingRates {
    private static final int[] USUAL = {1, 2, 4, 5, 10, 12, 15, 20, 24, 25, 30, 48, 50, 60, 100, 120, 200, 240};

    private ReportingRates() {}

    /** Within a tolerance that is a share of the rate. */
    public static boolean isUsual(double rate, double tolerance) {
        return Math.abs(rate / nearest(rate) - 1) <= tolerance;
    }

    public static int nearest(double rate) {
        return Arrays.stream(USUAL)
                .boxed()
                .min(Comparator.comparingDouble(usual -> Math.abs(rate / usual - 1)))
                .orElseThrow();
    }
}
