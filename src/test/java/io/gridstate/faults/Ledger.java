package io.gridstate.faults;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * What was done to one session id, by one writer, and what any number of readers saw of it. The history is linearizable
 * if each read can be given a step that had begun before the read ended, and that is no older than any step acknowledged,
 * or seen by another read, before the read began.
 */
final class Ledger {
    /** @param life tells the sessions that have had this id apart */
    record State(int life, int frames) {
        static final State ABSENT = new State(0, 0);
    }

    private record Step(State state, long began, long acknowledged) {}

    private record Read(State state, long began, long ended) {}

    private record Placed(long ended, int step) {}

    private final List<Step> steps = new ArrayList<>(List.of(new Step(State.ABSENT, Long.MIN_VALUE, Long.MIN_VALUE)));
    private final List<Read> reads = new ArrayList<>();

    synchronized void wrote(State state, long began, long acknowledged) {
        steps.add(new Step(state, began, acknowledged));
    }

    synchronized void read(State state, long began, long ended) {
        reads.add(new Read(state, began, ended));
    }

    synchronized State latest() {
        return steps.get(steps.size() - 1).state;
    }

    /** To be asked once the writer has finished. */
    synchronized List<String> violations() {
        reads.sort(Comparator.comparingLong(Read::began));
        List<String> found = new ArrayList<>();
        PriorityQueue<Placed> underWay = new PriorityQueue<>(Comparator.comparingLong(Placed::ended));
        int floor = 0;
        for (Read read : reads) {
            while (floor + 1 < steps.size() && steps.get(floor + 1).acknowledged < read.began) {
                floor++;
            }
            while (!underWay.isEmpty() && underWay.peek().ended < read.began) {
                floor = Math.max(floor, underWay.poll().step);
            }
            int step = floor;
            while (step < steps.size() && !steps.get(step).state.equals(read.state)) {
                step++;
            }
            if (step < steps.size() && steps.get(step).began < read.ended) {
                underWay.add(new Placed(read.ended, step));
            } else {
                found.add("read " + read.state + " after " + steps.get(floor).state);
            }
        }
        return found;
    }
}
