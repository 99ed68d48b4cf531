package io.gridstate.ingest.time;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.Warning;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the true steps of a stream whose stamps were rounded or cut to the millisecond, or to a tenth of one. At 60
 * frames a second such stamps are 16 or 17 ms apart, which is up to 4 % wrong.
 *
 * <p>A step is snapped to a reporting grid that every stamp so far has fitted. It never depends on a later stamp, so
 * the split into batches cannot matter.
 */
public final class GridSnapper {
    /** Their grids hold those of all usual rates: 10, 12, 15, 20, 24, 25, 30, 45, 48, 50, 60, 90, 100 and 120. */
    private static final double[] FROM_SECOND = {240, 200, 180};
    /** For a stream that starts at any instant. Fewer, since without the whole second a fit says less. */
    private static final double[] FROM_ORIGIN = {120, 100};

    private static final long MILLISECOND = 1_000_000;
    private static final long FINEST = MILLISECOND / 10;
    /** Epoch seconds that have been through a double are off by up to so many nanoseconds. */
    private static final long DOUBLE_ROUNDING = 250;

    private static final double SLACK = 3e-7;
    /** Enough that stamps which merely jitter do not pass by chance. */
    private static final int PROBATION = 16;

    private final double[] fromSecondRates;
    private final double[] fromOriginRates;
    private final boolean rateIsGiven;
    private final Jumps jumps;
    private final List<Clock.Span> strays;
    private long origin;
    private int fromSecond;
    private int fromOrigin;
    private int probation;

    private int snapped;
    private double shortest = Double.MAX_VALUE;

    public GridSnapper(Clock clock, @Nullable Double rate) {
        rateIsGiven = rate != null;
        fromSecondRates = rate == null ? FROM_SECOND : new double[] {rate};
        fromOriginRates = rate == null ? FROM_ORIGIN : fromSecondRates;
        jumps = new Jumps(clock);
        strays = clock.strays();
        origin = clock.grid().originNanos();
        fromSecond = clock.grid().fromSecond();
        fromOrigin = clock.grid().fromOrigin();
        probation = clock.grid().probation();
    }

    /** The seconds up to the next stamp in time order; 0 for the first, and for one that the stream has reached. */
    public double stepTo(Timestamp t) {
        Timestamp previous = jumps.latest();
        if (previous != null && t.nanos() <= previous.nanos()) {
            return 0;
        }
        jumps.advance(t, grid());
        if (previous == null) {
            restart(t.nanos(), 0);
            return 0;
        }
        double stamped = t.secondsSince(previous);
        keepFitting(t.nanos(), stamped);
        if (fromSecond == 0 && fromOrigin == 0) {
            restart(t.nanos(), rateIsGiven ? 0 : PROBATION);
            return stamped;
        }
        if (probation > 0) {
            probation--;
            return stamped;
        }
        double step = nearest(
                fromOriginRates, fromOrigin, stamped, nearest(fromSecondRates, fromSecond, stamped, Double.MAX_VALUE));
        if (Math.abs(step - stamped) < SLACK) {
            return stamped;
        }
        snapped++;
        shortest = Math.min(shortest, step);
        return step;
    }

    public Clock clock(int nominalFrames) {
        return new Clock(jumps.latest(), grid(), nominalFrames, jumps.open(), jumps.counted(), strays);
    }

    private Clock.Grid grid() {
        return new Clock.Grid(origin, fromSecond, fromOrigin, probation);
    }

    public void report(List<Warning> warnings) {
        if (snapped > 0) {
            warnings.add(new Warning(
                    "timestamps-snapped",
                    "The stamps are too coarse for the frame rate, so " + snapped
                            + " step(s) were snapped to the grid of " + BatchStatistics.rounded(1 / shortest)
                            + " frames a second. If the stamps are exact, set `format.frameRate` to 10000."));
        }
    }

    private void restart(long nanos, int wait) {
        origin = nanos;
        probation = wait;
        fromSecond = (1 << fromSecondRates.length) - 1;
        fromOrigin = (1 << fromOriginRates.length) - 1;
        keepFitting(nanos, Double.MAX_VALUE);
    }

    private void keepFitting(long stamp, double step) {
        long nanos = Math.floorDiv(stamp + FINEST / 2, FINEST) * FINEST;
        if (Math.abs(stamp - nanos) > DOUBLE_ROUNDING) {
            fromSecond = 0;
            fromOrigin = 0;
            return;
        }
        double resolution = nanos % MILLISECOND == 0 ? 1e-3 : 1e-4;
        double inSecond = Math.floorMod(nanos, Timestamp.NANOS_PER_SECOND) / 1e9;
        for (int k = 0; k < fromSecondRates.length; k++) {
            // Rounding leaves a stamp up to half its resolution late, and cutting up to all of it early.
            double early = onGrid(inSecond, fromSecondRates[k]) - inSecond;
            if (early < -resolution / 2 - SLACK || early > resolution + SLACK || step * fromSecondRates[k] < 0.5) {
                fromSecond &= ~(1 << k);
            }
        }
        double sinceOrigin = (nanos - origin) / 1e9;
        for (int k = 0; k < fromOriginRates.length; k++) {
            double rate = fromOriginRates[k];
            double tolerance = 1000 % rate == 0 ? 0 : resolution; // Such a grid loses nothing to the millisecond.
            if (Math.abs(onGrid(sinceOrigin, rate) - sinceOrigin) > tolerance + SLACK || step * rate < 0.5) {
                fromOrigin &= ~(1 << k);
            }
        }
    }

    private static double nearest(double[] rates, int fitting, double stamped, double soFar) {
        double best = soFar;
        for (int k = 0; k < rates.length; k++) {
            double step = onGrid(stamped, rates[k]);
            if ((fitting >> k & 1) != 0 && Math.abs(step - stamped) < Math.abs(best - stamped)) {
                best = step;
            }
        }
        return best;
    }

    private static double onGrid(double seconds, double rate) {
        return Math.rint(seconds * rate) / rate;
    }
}
