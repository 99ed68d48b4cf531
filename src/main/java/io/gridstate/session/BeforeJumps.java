package io.gridstate.session;

import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.ingest.Frames;
import io.gridstate.ingest.time.Clock;
import io.gridstate.monitor.Monitor;
import io.gridstate.session.batch.FilterPass;
import io.gridstate.session.batch.Preview;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The filter's state before each of the clock's jumps, to go on from if that jump proves false.
 *
 * @param states by the instant jumped to. There is none for the stream's start
 */
record BeforeJumps(Map<Long, EstimatorState> states) {
    static final BeforeJumps NONE = new BeforeJumps(Map.of());

    /** @throws IllegalArgumentException if the arrays are not what {@link #save} gives */
    static BeforeJumps restore(List<Map<String, double[]>> saved, Clock clock, Estimator estimator) {
        if (saved.size() != clock.jumps().size()) {
            throw new IllegalArgumentException("`rewind` does not fit the clock");
        }
        Map<Long, EstimatorState> states = new HashMap<>();
        for (int k = 0; k < saved.size(); k++) {
            if (!saved.get(k).isEmpty()) {
                states.put(clock.jumps().get(k).toNanos(), estimator.restore(saved.get(k)));
            }
        }
        return new BeforeJumps(Map.copyOf(states));
    }

    /** One for each of the clock's jumps. */
    List<Map<String, double[]>> save(Clock clock) {
        return clock.jumps().stream()
                .map(jump -> states.get(jump.toNanos()))
                .map(state -> state == null ? Map.<String, double[]>of() : state.toArrays())
                .toList();
    }

    /** A copy of the state that the filter had when the clock, now at {@code now}, stood at {@code earlier}. */
    EstimatorState stateAt(Clock earlier, Clock now, Estimator estimator) {
        return now.jumps().stream()
                .filter(jump -> jump.from() != null && jump.from().equals(earlier.latest()))
                .findFirst()
                .map(jump -> states.get(jump.toNanos()))
                .map(EstimatorState::copy)
                .orElseGet(estimator::newState);
    }

    /** Runs a pass over the frames from {@code first} on, and gives the states for the clock that they end with. */
    BeforeJumps run(FilterPass pass, Frames frames, int first, EstimatorState state, Monitor monitor, Preview preview) {
        Map<Long, EstimatorState> kept = new HashMap<>();
        int next = first;
        for (Clock.Jump jump : frames.clock().jumps()) {
            if (frames.start().jumps().contains(jump)) {
                kept.compute(jump.toNanos(), (to, none) -> states.get(to));
            } else if (jump.from() != null) {
                int from = next;
                while (frames.time(next).nanos() < jump.toNanos()) {
                    next++;
                }
                pass.run(from, next, state, monitor, preview);
                kept.put(jump.toNanos(), state.copy());
            }
        }
        pass.run(next, frames.size(), state, monitor, preview);
        return kept.isEmpty() ? NONE : new BeforeJumps(Map.copyOf(kept));
    }
}
