package io.gridstate.session.history;

import java.util.ArrayList;
import java.util.List;

/**
 * The numbers of a history's estimates, which count a session's frames from 1. A frame that is withdrawn keeps its
 * number, so that no reader's position changes its meaning.
 *
 * @param latest the number of the newest frame
 * @param withdrawn oldest first
 */
public record FrameNumbers(long latest, List<Run> withdrawn) {
    public static final FrameNumbers NONE = new FrameNumbers(0, List.of());

    /** The numbers above {@code after}, up to {@code last}. */
    public record Run(long after, long last) {}

    /** @throws IllegalArgumentException if the runs overlap, or lie beyond the frames */
    public FrameNumbers {
        long floor = 0;
        for (Run run : withdrawn) {
            if (run.after < floor || run.last <= run.after || run.last > latest) {
                throw new IllegalArgumentException("`withdrawn` does not fit `frames`");
            }
            floor = run.last;
        }
    }

    public FrameNumbers plus(int frames) {
        return new FrameNumbers(latest + frames, withdrawn);
    }

    /** After the newest {@code count} estimates have left a history, in which {@code held} remain. */
    public FrameNumbers withdraw(int count, int held) {
        long after = before(count);
        long oldest = before(count + held);
        List<Run> runs = new ArrayList<>(withdrawn);
        runs.removeIf(run -> run.last <= oldest || run.after >= after);
        if (after < latest) {
            runs.add(new Run(after, latest));
        }
        return new FrameNumbers(latest, List.copyOf(runs));
    }

    /** The position from which the next {@code count} estimates are the newest. */
    public long before(long count) {
        long position = latest - count;
        for (int k = withdrawn.size() - 1; k >= 0 && position < withdrawn.get(k).last; k--) {
            position -= withdrawn.get(k).last - withdrawn.get(k).after;
        }
        return position;
    }

    /** How many estimates follow a position. */
    public long countAfter(long position) {
        return latest
                - position
                - withdrawn.stream()
                        .mapToLong(run -> Math.max(0, run.last - Math.max(run.after, position)))
                        .sum();
    }

    /** The first unbroken run of estimates after a position. */
    public Run runAfter(long position) {
        long after = position;
        for (Run run : withdrawn) {
            if (after < run.after) {
                return new Run(after, run.after);
            }
            after = Math.max(after, run.last);
        }
        return new Run(after, latest);
    }
}
