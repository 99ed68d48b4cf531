package io.gridstate.session.batch;

import io.gridstate.monitor.Health;
import io.gridstate.session.settings.Divergence;
import org.jspecify.annotations.Nullable;

/**
 * The estimates of a whole recording.
 *
 * @param divergence present if the filter broke down; the estimates then end before that frame
 */
public record RecordingResult(
        BatchResult estimates, Health health, @Nullable Divergence divergence) {}
