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
        Map<String, Integer> statuses = new LinkedHashMap<>();
        double mean = 0;
        int count = 0;
        for (FrameEstimate estimate : estimates) {
            statuses.merge(estimate.status(), 1, Integer::sum);
            if (!Double.isNaN(estimate.nis())) {
                mean += (estimate.nis() - mean) / ++count; // A running mean cannot overflow.
            }
        }
        return new Summary(estimates.size(), count == 0 ? Double.NaN : mean, Collections.unmodifiableMap(statuses));
    }

    public int count(String status) {
        return statuses.getOrDefault(status, 0);
    }
}
