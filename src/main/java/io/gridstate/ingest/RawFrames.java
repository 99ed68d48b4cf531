package io.gridstate.ingest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Frames in the order of the body, as a reader collects them: a column for each signal, NaN for a missing value. */
final class RawFrames {
    private final List<Timestamp> times = new ArrayList<>();
    private final double[][] columns;

    RawFrames(int signals) {
        columns = new double[signals][8];
    }

    void add(Timestamp t, double[] values) {
        int frame = size();
        times.add(t);
        for (int k = 0; k < columns.length; k++) {
            if (frame == columns[k].length) {
                columns[k] = Arrays.copyOf(columns[k], 2 * frame);
            }
            columns[k][frame] = values[k];
        }
    }

    int size() {
        return times.size();
    }

    Timestamp time(int frame) {
        return times.get(frame);
    }

    double value(int frame, int column) {
        return columns[column][frame];
    }

    boolean sameValues(int frame, int other) {
        return Arrays.stream(columns).allMatch(column -> Double.compare(column[frame], column[other]) == 0);
    }
}
