package io.gridstate.session.settings;

import io.gridstate.ingest.time.Timestamp;

/**
 * Where the filter broke down.
 *
 * @param frame the frame's place in the body, from 0
 * @param message says all of this, and what to try
 */
public record Divergence(int frame, Timestamp t, String reason, String message) {
    public static final String CODE = "filter-diverged";
}
