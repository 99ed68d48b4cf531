package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.adaptive.StoredScalars.Slot;
import io.gridstate.estimator.step.StateArrays;
import io.gridstate.filter.Gaussian;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the adaptive filter remembers. Each part changes its own numbers, and its size is bounded. */
final class AdaptiveState implements EstimatorState {
    private static final String FALLBACK = "fallback.";

    /** Snapshots hold the ordinal. */
    enum Mode {
        WAITING,
        TRACKING,
        /** Too long without measurements to predict: the last state is held until they return. */
        BLIND,
        /** The current has collapsed: the last state is held until it returns. */
        OFFLINE
    }

    final Posterior posterior;
    final InputProcessNoise inputNoise = new InputProcessNoise();
    final NoiseScale noiseScale = new NoiseScale();
    final FrameTiming timing = new FrameTiming();
    final TrackQuality track = new TrackQuality();
    final ParameterLearning learning;

    /** Written by {@link DriftDetector} alone. */
    final double[] driftSums;

    /** Written by {@link AdaptiveEstimator} alone, as is the fallback. */
    Mode mode = Mode.WAITING;

    /** Only just after a sudden jump: the state as it would be had that frame been left out. It is never changed. */
    @Nullable
    AdaptiveState fallback;

    AdaptiveState(int size, double[] parameters, double[] driftSums, double[] excitation) {
        posterior = new Posterior(size, parameters);
        learning = new ParameterLearning(excitation);
        this.driftSums = driftSums;
    }

    Gaussian belief() {
        return posterior.belief();
    }

    @Override
    public AdaptiveState copy() {
        AdaptiveState copy = new AdaptiveState(
                belief().size(),
                new double[posterior.parameters().length],
                new double[driftSums.length],
                new double[learning.averages().length]);
        copy.set(this);
        return copy;
    }

    void set(AdaptiveState other) {
        posterior.set(other.belief(), other.posterior.parameters(), other.posterior.phase());
        System.arraycopy(other.driftSums, 0, driftSums, 0, driftSums.length);
        System.arraycopy(other.learning.averages(), 0, learning.averages(), 0, learning.averages().length);
        restore(other.scalars());
        fallback = other.fallback;
    }

    @Override
    public Map<String, double[]> toArrays() {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        if (mode != Mode.WAITING) {
            StateArrays.put(arrays, belief());
            arrays.put("parameters", posterior.parameters().clone());
            arrays.put("watch", driftSums.clone());
            arrays.put("excitation", learning.averages().clone());
            arrays.put("adaptation", scalars().values());
        }
        if (fallback != null) {
            fallback.toArrays().forEach((name, values) -> arrays.put(FALLBACK + name, values));
        }
        return arrays;
    }

    void read(Map<String, double[]> arrays) {
        if (!arrays.isEmpty()) {
            read(arrays, "");
        }
        if (arrays.containsKey(FALLBACK + "mean")) {
            AdaptiveState other = copy();
            other.read(arrays, FALLBACK);
            fallback = other;
        }
    }

    private void read(Map<String, double[]> all, String prefix) {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        all.forEach((name, values) -> {
            if (name.startsWith(prefix)) {
                arrays.put(name.substring(prefix.length()), values);
            }
        });
        StateArrays.read(arrays, belief());
        StateArrays.read(arrays, "parameters", posterior.parameters());
        StateArrays.read(arrays, "watch", driftSums);
        StateArrays.read(arrays, "excitation", learning.averages());
        StoredScalars stored = new StoredScalars();
        StateArrays.read(arrays, "adaptation", stored.values());
        if (!(stored.get(Slot.MODE) >= 1 && stored.get(Slot.MODE) < Mode.values().length)) {
            throw new IllegalArgumentException("the filter's `adaptation` names no known mode");
        }
        restore(stored);
    }

    @SuppressWarnings("EnumOrdinal")
    private StoredScalars scalars() {
        StoredScalars stored = new StoredScalars();
        stored.set(Slot.MODE, mode.ordinal());
        posterior.save(stored);
        inputNoise.save(stored);
        noiseScale.save(stored);
        timing.save(stored);
        track.save(stored);
        learning.save(stored);
        return stored;
    }

    @SuppressWarnings("EnumOrdinal")
    private void restore(StoredScalars stored) {
        mode = Mode.values()[(int) stored.get(Slot.MODE)];
        posterior.restore(stored);
        inputNoise.restore(stored);
        noiseScale.restore(stored);
        timing.restore(stored);
        track.restore(stored);
        learning.restore(stored);
    }
}
