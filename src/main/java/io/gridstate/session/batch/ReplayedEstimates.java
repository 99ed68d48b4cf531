package io.gridstate.session.batch;

import io.gridstate.estimator.EstimatorState;
import io.gridstate.ingest.Frames;
import io.gridstate.monitor.Monitor;
import io.gridstate.session.history.FrameEstimate;
import io.gridstate.session.settings.ReplyOptions;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The estimates of a recording that are too many to hold. A reply starts with what is known only at the recording's
 * end, so the filter runs a second time as they are written, and gives the same numbers. For one thread, which should
 * read forwards: to go back by more than a run starts again from the first frame.
 */
final class ReplayedEstimates extends AbstractList<FrameEstimate> {
    /** The most estimates that are held. */
    static final int HELD = 3 * FilterPass.RUN;

    private final SessionSetup setup;
    private final Frames frames;
    private final ReplyOptions options;
    private final int size;
    private final List<FrameEstimate> held = new ArrayList<>();
    private EstimatorState state;
    private Monitor monitor;
    private int first;

    ReplayedEstimates(SessionSetup setup, Frames frames, ReplyOptions options, int size) {
        this.setup = setup;
        this.frames = frames;
        this.options = options;
        this.size = size;
        state = setup.estimator().newState();
        monitor = Monitor.forRecording(setup.estimator());
    }

    @Override
    public FrameEstimate get(int index) {
        if (Objects.checkIndex(index, size) < first) {
            held.clear();
            first = 0;
            state = setup.estimator().newState();
            monitor = Monitor.forRecording(setup.estimator());
        }
        while (index >= first + held.size()) {
            int next = first + held.size();
            if (held.size() == HELD) {
                held.subList(0, FilterPass.RUN).clear();
                first += FilterPass.RUN;
            }
            FilterPass pass = new FilterPass(setup, frames, options, true);
            pass.run(next, Math.min(size, next + FilterPass.RUN), state, monitor, Preview.NONE);
            monitor.endBatch();
            held.addAll(pass.estimates());
        }
        return held.get(index - first);
    }

    @Override
    public int size() {
        return size;
    }
}
