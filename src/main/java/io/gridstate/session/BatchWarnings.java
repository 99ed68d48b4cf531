package io.gridstate.session;

import io.gridstate.estimator.Status;
import io.gridstate.ingest.Warning;
import java.util.List;

/** Tells the sender of a batch about every frame that did not correct the estimate. */
final class BatchWarnings {
    /** Each with a place for the number of frames, under the status that it is about. */
    private record Rule(String status, String code, String message) {}

    private static final List<Rule> RULES = List.of(
            new Rule(
                    FrameEstimate.DUPLICATE,
                    "duplicate-frames",
                    " frame(s) had been sent before. They changed nothing, and have their stored estimates."),
            new Rule(
                    FrameEstimate.LATE,
                    "late-frames",
                    " frame(s) lie at or before the session's clock and have no stored estimate. They changed"
                            + " nothing."),
            new Rule(
                    Status.WAITING.id(),
                    "waiting-frames",
                    " frame(s) have no estimate: the filter has not yet had a frame that it can start from."),
            new Rule(
                    Status.PREDICTED.id(),
                    "predicted-frames",
                    " frame(s) lack a measurement, so their estimates are predictions from the model."));

    private BatchWarnings() {}

    static List<Warning> of(Summary summary) {
        return RULES.stream()
                .filter(rule -> summary.count(rule.status()) > 0)
                .map(rule -> new Warning(rule.code(), summary.count(rule.status()) + rule.message()))
                .toList();
    }
}
