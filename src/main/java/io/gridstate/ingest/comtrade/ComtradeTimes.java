package io.gridstate.ingest.comtrade;

import io.gridstate.ingest.comtrade.ComtradeConfig.Rate;
import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.recording.ReadContext;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The instants of a record's samples. The declared rates are exact where the stamps are rounded, so they come first;
 * but only the stamps show where a recorder paused.
 */
final class ComtradeTimes {
    /** A year, in nanoseconds. */
    private static final double LONGEST = 3.2e16;

    private ComtradeTimes() {}

    static long[] of(ComtradeConfig config, List<Rate> rates, ComtradeData data, ReadContext context) {
        double[] stamped = new double[data.size()];
        Arrays.setAll(stamped, k -> (data.stamps()[k] - data.stamps()[0]) * config.stampNanos());
        double[] elapsed = rates.isEmpty() ? stamped : byRates(rates, config.stampNanos(), stamped, context);
        // Stamps count from the start, unless they are negative up to the trigger, or count from an epoch.
        double first = data.stamps()[0] * config.stampNanos();
        double offset = rates.isEmpty() && first > 0 && first < LONGEST ? first : 0;
        long[] nanos = new long[data.size()];
        for (int k = 0; k < nanos.length; k++) {
            if (!(Math.abs(elapsed[k]) < LONGEST)) {
                throw data.places()
                        .refuse("invalid-timestamp", k, "has no usable time, from its stamp or from a sampling rate");
            }
            nanos[k] = config.startNanos() + Math.round(offset + elapsed[k]);
        }
        return nanos;
    }

    private static double[] byRates(List<Rate> rates, double stampNanos, double[] stamped, ReadContext context) {
        double[] periods = new double[stamped.length];
        int segment = 0;
        for (int k = 0; k < periods.length; k++) {
            while (k >= rates.get(segment).lastSample() && segment < rates.size() - 1) {
                segment++;
            }
            periods[k] = 1e9 / rates.get(segment).perSecond();
        }
        double agreement = BatchStatistics.median(
                IntStream.range(1, periods.length).mapToDouble(k -> (stamped[k] - stamped[k - 1]) / periods[k]));
        boolean stampsAgree = Math.abs(agreement - 1) < 0.1;
        double[] elapsed = new double[periods.length];
        int jumps = 0;
        for (int k = 1; k < elapsed.length; k++) {
            elapsed[k] = elapsed[k - 1] + periods[k];
            double jump = stamped[k] - stamped[k - 1] - periods[k];
            // One stamp that is out of line with both its neighbours is damage, not a pause.
            boolean lasting = k == elapsed.length - 1 || stamped[k + 1] > stamped[k];
            if (stampsAgree
                    && Math.abs(jump) > Math.max(periods[k] / 4, 2 * stampNanos)
                    && stamped[k] > elapsed[k - 1]
                    && lasting) {
                jumps += stamped[k] - elapsed[k] > periods[k] ? 1 : 0;
                elapsed[k] = stamped[k];
            }
        }
        if (jumps > 0) {
            context.warn(
                    "record-has-gaps",
                    "The samples' stamps jump " + jumps
                            + " time(s) where the declared rates run on. The stamps were followed.");
        }
        return elapsed;
    }
}
