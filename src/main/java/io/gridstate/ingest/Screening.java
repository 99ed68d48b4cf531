package io.gridstate.ingest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.recording.Readings.Series;
import io.gridstate.ingest.units.Signal;
import java.util.function.IntPredicate;

/** Takes out the values that are no measurements, and tells of all that are missing. */
final class Screening {
    /** C37.118: any value of these two bits but 00 means a PMU's error, test mode, or values made up to fill a gap. */
    private static final int UNUSABLE = 0xC000;

    private static final int CLOCK_LOST = 0x2000;

    private final Readings readings;
    private final int[] order;
    private final IngestSettings settings;
    private final ReadContext context;
    private final double[][] columns;

    /** @param columns per unit, in the order of the device's signals; they are changed in place */
    Screening(Readings readings, int[] order, double[][] columns, IngestSettings settings, ReadContext context) {
        this.readings = readings;
        this.order = order;
        this.columns = columns;
        this.settings = settings;
        this.context = context;
    }

    void dropFlagged() {
        Series stat = readings.get(IngestSettings.STAT);
        if (stat == null) {
            return;
        }
        for (int row : order) {
            double word = stat.values()[row];
            if (!Double.isNaN(word) && (word != Math.rint(word) || Math.abs(word) > 0xFFFFFFFFL)) {
                throw stat.locator()
                        .refuse("out-of-range", row, "is " + word + ", but a PMU's status word is a whole number");
            }
        }
        IntPredicate unusable = row -> ((long) stat.values()[row] & UNUSABLE) != 0;
        report("frames-flagged", unusable, "have a `stat` that marks them unusable, and count as missing");
        report(
                "clock-unsynchronized",
                row -> ((long) stat.values()[row] & CLOCK_LOST) != 0,
                "come from a PMU that has lost its clock. They were used, but their angles may drift");
        drop(unusable);
    }

    /** A bolted fault has no voltage and an idle device no current, but only a dropout has neither. */
    void dropZeros(TerminalPhasors terminal) {
        IntPredicate dropout = row -> terminal.voltage().isZero(row)
                && (terminal.current().isZero(row) || !terminal.current().has(row));
        report("dropouts", dropout, "have phasors that are all zero, and count as missing");
        drop(dropout);
    }

    /** A stray absurd value may count as missing. Where they are the rule, the unit is wrong. */
    void checkRange(int column, Locator locator) {
        Signal signal = settings.signals().get(column);
        double[] values = columns[column];
        int present = 0;
        int absurd = 0;
        int first = 0;
        for (int row : order) {
            present += Double.isNaN(values[row]) ? 0 : 1;
            if (!signal.allows(values[row])) {
                first = absurd++ == 0 ? row : first;
            }
        }
        if (absurd == 0) {
            return;
        }
        String fault = Double.isInfinite(values[first])
                ? "is infinite; send null for a missing value"
                : "gives `%s` = %s %s; it must lie between %s and %s %s"
                        .formatted(
                                signal.name(),
                                BatchStatistics.rounded(values[first]),
                                signal.unit(),
                                signal.min(),
                                signal.max(),
                                signal.unit());
        boolean telling = present >= Nameplate.TELLING
                || context.clock().latest() == null
                || column >= settings.measured().size();
        if (!settings.discardsAbsurd() || (2 * absurd > present && telling)) {
            throw locator.refuse(
                    "out-of-range", first, 2 * absurd > present ? fault + "; check `units` and `base`" : fault);
        }
        context.warn(
                "values-discarded",
                "%s absurd value(s) count as missing. The first, %s, %s."
                        .formatted(absurd, locator.place(first), fault));
        for (int row : order) {
            values[row] = signal.allows(values[row]) ? values[row] : Double.NaN;
        }
    }

    /** A warning and not a refusal: a batch of one frame in a dropout looks just like one that forgot a signal. */
    void reportMissing() {
        for (int column = 0; column < settings.measured().size(); column++) {
            int missing = 0;
            int first = 0;
            for (int row : order) {
                if (Double.isNaN(columns[column][row])) {
                    first = missing++ == 0 ? row : first;
                }
            }
            String name = settings.measured().get(column).name();
            if (missing == order.length) {
                context.warn("signal-absent", "No frame of this batch has a value for `" + name + "`.");
            } else if (missing > 0) {
                context.warn(
                        "values-missing",
                        "`%s` is missing in %s of %s frames, first at t = %s."
                                .formatted(name, missing, order.length, readings.times()[first]));
            }
        }
    }

    private void drop(IntPredicate which) {
        for (int row : order) {
            if (which.test(row)) {
                for (int column = 0; column < settings.measured().size(); column++) {
                    columns[column][row] = Double.NaN;
                }
            }
        }
    }

    private void report(String code, IntPredicate which, String what) {
        int count = 0;
        int first = 0;
        for (int row : order) {
            if (which.test(row)) {
                first = count++ == 0 ? row : first;
            }
        }
        if (count > 0) {
            context.warn(code, "%s frame(s), the first at t = %s, %s.".formatted(count, readings.times()[first], what));
        }
    }
}
