package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.adaptive.model.Tuning.Scale;
import io.gridstate.estimator.adaptive.state.StoredScalars.Slot;

/** The factor on the stated measurement noise, by covariance matching: it rises slowly while the NIS stays high. */
public final class NoiseScale {
    private double logarithm;

    /** What a NIS below its mean has earned while the factor was one. */
    private double credit;

    public double factor() {
        return logarithm > 0 ? Math.exp(logarithm) : 1;
    }

    public boolean isDegraded() {
        return factor() > Scale.DEGRADED;
    }

    /** Whether widening this stated variance has failed. */
    public boolean isHopeless(double statedNoise) {
        return factor() > Math.max(2 * Scale.DEGRADED, Scale.HOPELESS_NOISE / statedNoise);
    }

    public void observe(double nisPerValue) {
        double balance =
                logarithm - credit + Scale.RATE * (Math.min(nisPerValue, Scale.CAPPED_NIS) - Scale.TOLERATED_NIS);
        balance -= logarithm > 0 && nisPerValue < Scale.STALE_NIS ? Scale.STALE_SPEED * Scale.RATE : 0;
        settle(Math.max(-Scale.MOST_CREDIT, balance));
    }

    public void reset() {
        settle(0);
    }

    void save(StoredScalars stored) {
        stored.set(Slot.NOISE_SCALE, logarithm - credit);
    }

    void restore(StoredScalars stored) {
        settle(stored.get(Slot.NOISE_SCALE));
    }

    private void settle(double balance) {
        logarithm = Math.max(0, balance);
        credit = Math.max(0, -balance);
    }
}
