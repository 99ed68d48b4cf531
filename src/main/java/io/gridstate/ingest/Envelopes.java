package io.gridstate.ingest;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Finds where a record holds amplitudes in place of a waveform's samples, as recorders write them long after the
 * trigger. A fit would read them as a dead bus. A live voltage crosses zero twice a cycle; its RMS or peak values never
 * do, and its maxima and minima in turn do so at every sample.
 */
final class Envelopes {
    /** In cycles: longer than an offset after a fault can keep all phases from crossing zero. */
    private static final double SHORTEST = 1.5;
    /** Of the record's peak. Below it lies the offset of a dead bus. */
    private static final double LIVE = 0.1;

    private Envelopes() {}

    /** The samples that are no waveform's. */
    static BitSet find(long[] nanos, List<double[]> voltages, double hz, IntPredicate followsPause) {
        BitSet found = new BitSet();
        double live = LIVE * peak(voltages, 0, nanos.length);
        for (int sign : new int[] {1, -1}) {
            int start = 0;
            for (int end = 1; end <= nanos.length; end++) {
                if (end < nanos.length && !followsPause.test(end) && runsOn(voltages, end, sign)) {
                    continue;
                }
                if ((nanos[end - 1] - nanos[start]) / 1e9 * hz > SHORTEST && peak(voltages, start, end) > live) {
                    found.set(start, end);
                }
                start = end;
            }
        }
        return found;
    }

    private static boolean runsOn(List<double[]> voltages, int sample, int sign) {
        boolean known = false;
        for (double[] voltage : voltages) {
            double product = sign * voltage[sample] * voltage[sample - 1];
            if (product < 0) {
                return false;
            }
            known |= product > 0;
        }
        return known;
    }

    private static double peak(List<double[]> voltages, int from, int to) {
        return voltages.stream()
                .flatMapToDouble(voltage -> Arrays.stream(voltage, from, to))
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
