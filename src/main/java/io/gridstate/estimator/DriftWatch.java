package io.gridstate.estimator;

import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;
import io.gridstate.filter.MixtureCorrector;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Notices when something that should wander slowly is moving fast, and lets it.
 *
 * <p>A right filter's corrections are white. When those of a set point, a rate or a doubted parameter keep one sign
 * over a short or a long window, its prior was too narrow. It is then widened together with all that correlates with
 * it, as if it had been wider from the start, and its process noise stays raised for a while.
 */
final class DriftWatch {
    private static final int WINDOWS = 2;

    /** For each place: the sum of corrections and its variance in each window, then the added noise. */
    private static final int SLOTS = 2 * WINDOWS + 1;

    private final Layout layout;
    private final int[] places;
    private final int[] slotOf;
    private final int firstDoubted;

    DriftWatch(Augmentation augmentation, int[] steered) {
        layout = augmentation.layout();
        firstDoubted = augmentation.firstDoubted();
        places = IntStream.range(0, layout.size())
                .filter(i -> i >= layout.firstRate()
                        || (i >= firstDoubted && i < layout.firstInput())
                        || Arrays.stream(steered).anyMatch(place -> place == i))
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

    void observe(AdaptiveState state, MixtureCorrector corrector, double h) {
        double fading = 1 / (1 + h / Tuning.boostTime);
        for (int w = 0; w < WINDOWS; w++) {
            double kept = 1 / (1 + h / window(w));
            for (int place : places) {
                int at = slotOf[place] + 2 * w;
                state.watch[at] = kept * state.watch[at] + corrector.shift(place);
                state.watch[at + 1] = kept * kept * state.watch[at + 1] + corrector.shiftVariance(place);
            }
        }
        for (int place : places) {
            state.watch[slotOf[place] + 2 * WINDOWS] *= fading;
        }
    }

    /** Widens the belief where the evidence asks for it. {@code scratch} is as long as the state. */
    void widen(AdaptiveState state, double h, double[] scratch) {
        Gaussian belief = state.belief;
        boolean widened = false;
        for (int place : places) {
            boolean rate = place >= layout.firstRate();
            boolean doubted = !rate && place >= firstDoubted;
            double growth = 0;
            for (int w = 0; w < WINDOWS; w++) {
                int at = slotOf[place] + 2 * w;
                double score = state.watch[at] * state.watch[at] / (state.watch[at + 1] + Double.MIN_NORMAL);
                double excess = score / (rate ? Tuning.zRate : doubted ? Tuning.zHidden : Tuning.z0) - 1;
                growth = Math.max(growth, Tuning.watchGain * excess * h / (h + window(w)));
            }
            double variance = belief.covariance().get(place, place);
            double widest = rate ? 25 : doubted ? 0.01 : place < layout.states() ? 1 : 0.04;
            growth = Math.min(Math.min(growth, 10), widest / variance - 1);
            if (growth > 0) {
                belief.covariance().getRow(place, scratch);
                belief.covariance().addOuterProduct(growth / variance, scratch);
                state.watch[slotOf[place] + 2 * WINDOWS] += Tuning.boostGain * growth * variance / Tuning.boostTime;
                widened = true;
            }
        }
        if (widened) {
            belief.factor();
        }
    }

    private static double window(int w) {
        return w == 0 ? Tuning.shortWindow : Tuning.longWindow;
    }
}
