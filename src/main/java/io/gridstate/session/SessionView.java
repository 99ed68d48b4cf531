package io.gridstate.session;

import io.gridstate.estimator.Calibration;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.Health;
import io.gridstate.session.settings.SessionDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session at one moment.
 *
 * @param settings with the defaults filled in, and the parameter values that are in force
 * @param frames how many have been applied
 * @param clock the latest of them; null before the first
 * @param warnings about the settings
 */
public record SessionView(
        SessionDefinition settings,
        List<String> stateNames,
        long frames,
        @Nullable Timestamp clock,
        Health health,
        List<Calibration> calibration,
        List<Warning> warnings) {}
