package io.gridstate.session.batch;

import io.gridstate.session.history.FrameEstimate;
import java.util.List;

/**
 * Sees a long batch's estimates in runs while the filter is still at work, so that a reply can be prepared on another
 * core. It may see none, and what it sees may be discarded: only the call's result counts.
 */
@FunctionalInterface
public interface Preview {
    Preview NONE = run -> {};

    void offer(List<FrameEstimate> run);
}
