package io.gridstate.session;

import io.gridstate.estimator.Calibration;
import io.gridstate.ingest.Warning;
import io.gridstate.monitor.DeviceEvent;
import java.util.List;

/**
 * Estimates in time order, from a batch or from the history.
 *
 * @param summary of all the frames, also where only the last estimate was asked for
 * @param events those raised or ended in the batch
 * @param calibration of the parameters that are estimated, after the batch
 */
public record Estimates(
        List<String> stateNames,
        List<String> outputNames,
        List<FrameEstimate> estimates,
        Summary summary,
        List<DeviceEvent> events,
        List<Calibration> calibration,
        List<Warning> warnings) {}
