package io.gridstate.session.batch;

import io.gridstate.session.history.FrameEstimate;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A run of estimates in brief.
 *
 * @param meanNis over the frames that have a NIS; NaN if none has
 * @param statuses how many frames have each status that occurs
 */
public record Summary(int frames, double meanNis, Map<String, Integer> statuses) {
    public static Summary of(List<FrameEstimate> estimates) {
        Tally tally = new Tally();
        estimates.forEach(tally::add);
        return tally.summary();
    }

    /** Sums up estimates as they come. */
    static final class Tally {
        private final Map<String, Integer> statuses = new LinkedHashMap<>();
        private int frames;
        private int withNis;
        private double mean;

        void add(FrameEstimate estimate) {
            frames++;
            statuses.merge(estimate.status(), 1, Integer::sum);
            if (!Double.isNaN(estimate.nis())) {
                mean += (estimate.nis() - mean) / ++withNis; // A running mean cannot overflow.
            }
        }

        Summary summary() {
            return new Summary(frames, withNis == 0 ? Double.NaN : mean, Collections.unmodifiableMap(statuses));
        }
    }

    public int count(String status) {
        return statuses.getOrDefault(status, 0);
    }
}
