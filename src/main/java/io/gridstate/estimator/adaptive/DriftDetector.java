package io.gridstate.estimator.adaptive;


import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;
import io.gridstate.filter.Marginal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Notices when something that should wander slowly is moving fast, and lets it.
 *
 * <p>A right filter's corrections are white. When those of a set point, a driven state or a rate keep one sign
 * over a short or a long window, its prior was too narrow. It is then widened together with all that correlates with
 * it, as if it had been wider from the start, and its process noise stays raised for a while.
 */
final class DriftDetector {
    private static final int WINDOWS = 2;

    /** For each place: the sum of corrections and its variance in each window, then the added noise. */
    private static final int SLOTS = 2 * WINDOWS + 1;

    // In seconds.
    private static final double SHORT_WINDOW = 0.25;
    private static final double LONG_WINDOW = 1.2;

    // A window's squared sum, in variances, above which widening begins. It is gentle there, so these are low.
    private static final double STEERED_THRESHOLD = 5;
    private static final double RATE_THRESHOLD = 4;

    // The variance grows by this factor in a window for each multiple of the threshold, but only so fast and so far.
    private static final double GAIN = 3;
    private static final double MOST_GROWTH = 10;
    private static final double WIDEST_RATE = 25;
    private static final double WIDEST_DRIVEN = 1;
    private static final double WIDEST_SET_POINT = 0.04;

    // Each widening also adds process noise, at this many times its variance a second, which fades in this time.
    private static final double NOISE_GAIN = 6;
    private static final double FADING_TIME = 0.5;

    private final Layout layout;
    private final int[] places;
    private final int[] slotOf;

    DriftDetector(Augmentation augmentation, int[] steered) {
        layout = augmentation.layout();
        places = IntStream.range(0, layout.size())
                .filter(i -> i >= layout.firstRate() || Arrays.stream(steered).anyMatch(place -> place == i))
                .toArray();
        slotOf = new int[layout.size()];
        for (int k = 0; k < places.length; k++) {
            slotOf[places[k]] = k * SLOTS;
        }
    }

    double[] newMemory() {
        return new double[places.length * SLOTS];
    }

    /** The variance in a second that a watched element gains beyond its usual noise. */
    double addedNoise(AdaptiveState state, int place) {
        return state.watch[slotOf[place] + 2 * WINDOWS];
    }

    /** Takes in how far a correction moved each element, and the variance that this has if all is well. */
    void observe(AdaptiveState state, double[] shift, double[] variance, double h) {
        double fading = 1 / (1 + h / FADING_TIME);
        for (int w = 0; w < WINDOWS; w++) {
            double kept = 1 / (1 + h / window(w));
            for (int place : places) {
                int at = slotOf[place] + 2 * w;
                state.watch[at] = kept * state.watch[at] + shift[place];
                state.watch[at + 1] = kept * kept * state.watch[at + 1] + Math.max(variance[place], 0);
            }
        }
        for (int place : places) {
            state.watch[slotOf[place] + 2 * WINDOWS] *= fading;
        }
    }

    /** Widens the belief where the evidence asks for it. {@code scratch} is as long as the state. */
    void widen(AdaptiveState state, double h, Marginal parameters, double[] scratch) {
        Gaussian belief = state.belief;
        boolean widened = false;
        for (int place : places) {
            boolean rate = place >= layout.firstRate();
            double growth = 0;
            for (int w = 0; w < WINDOWS; w++) {
                int at = slotOf[place] + 2 * w;
                double score = state.watch[at] * state.watch[at] / (state.watch[at + 1] + Double.MIN_NORMAL);
                double excess = score / (rate ? RATE_THRESHOLD : STEERED_THRESHOLD) - 1;
                growth = Math.max(growth, GAIN * excess * h / (h + window(w)));
            }
            if (growth <= 0) {
                continue;
            }
            // The parameters are no more in doubt than they were.
            parameters.read(belief);
            parameters.invert();
            parameters.conditionalColumn(belief, place, scratch);
            double variance = scratch[place];
            double widest = rate ? WIDEST_RATE : place < layout.states() ? WIDEST_DRIVEN : WIDEST_SET_POINT;
            growth = Math.min(Math.min(growth, MOST_GROWTH), widest / variance - 1);
            if (growth > 0) {
                belief.covariance().addOuterProduct(growth / variance, scratch);
                state.watch[slotOf[place] + 2 * WINDOWS] += NOISE_GAIN * growth * variance;
                widened = true;
            }
        }
        if (widened) {
            belief.factor();
        }
    }

    private static double window(int w) {
        return w == 0 ? SHORT_WINDOW : LONG_WINDOW;
    }
}
