package io.gridstate.bench;

import io.gridstate.Recording;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How far behind the service was, by the frame that was then due. */
final class Lags {
    private final FaultedFleet fleet;
    private final double allowed;
    private final NavigableMap<Integer, Double> millis = new TreeMap<>();

    /** @param allowed in ms: with more, the service is behind */
    Lags(FaultedFleet fleet, double allowed) {
        this.fleet = fleet;
        this.allowed = allowed;
    }

    void add(int frame, double lag) {
        millis.put(frame, lag);
    }

    /** Nine times in ten while the grid is quiet. */
    boolean keepsUp() {
        return quiet().length > 0 && Load.percentile(quiet(), 90) <= allowed;
    }

    /** The seconds from a stretch's first frame until the lag, past its peak, is allowed again; infinite if it never is. */
    private double catchUp(int from, int to) {
        int peak = millis.subMap(from, to).entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(Integer.MAX_VALUE);
        return millis.tailMap(peak).entrySet().stream()
                .filter(lag -> lag.getValue() <= allowed)
                .mapToDouble(lag -> (lag.getKey() - from) / (double) Recording.RATE)
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private String backlog(int from, int to) {
        return "at most %.0f ms, caught up in %.1f s"
                .formatted(Arrays.stream(values(millis.subMap(from, to))).max().orElse(Double.NaN), catchUp(from, to));
    }

    @Override
    public String toString() {
        double[] quiet = quiet();
        return "%s; quiet lag p50 %.0f ms, p99 %.0f ms, most %.0f ms; after the fault %s%n    after the start %s"
                .formatted(
                        keepsUp() ? "keeps up" : "falls behind",
                        Load.percentile(quiet, 50),
                        Load.percentile(quiet, 99),
                        Arrays.stream(quiet).max().orElse(Double.NaN),
                        backlog(fleet.faultFrame(), Integer.MAX_VALUE),
                        backlog(0, fleet.firstMeasuredFrame()));
    }

    private double[] quiet() {
        return values(millis.subMap(fleet.firstMeasuredFrame(), fleet.faultFrame()));
    }

    private static double[] values(Map<Integer, Double> some) {
        return some.values().stream().mapToDouble(Double::doubleValue).toArray();
    }
}
