package io.gridstate.session.batch;

import io.gridstate.estimator.Calibration;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.session.history.FrameEstimate;
import java.util.List;

/**
 * Estimates in time order, from a batch or from the history.
 *
 * @param summary of all the frames, also where only the last estimate was asked for
 * @param events those raised or ended in the batch
 * @param calibration of the parameters that are estimated, after the batch
 */
public record BatchResult(
        List<String> stateNames,
        List<String> outputNames,
        List<FrameEstimate> estimates,
        Summary summary,
        List<DeviceEvent> events,
        List<Calibration> calibration,
        List<Warning> warnings) {}
