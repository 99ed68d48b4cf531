package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.step.StateArrays;

import io.gridstate.filter.Gaussian;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the adaptive filter remembers. Its size is bounded. */
final class AdaptiveState implements EstimatorState {
    private static final String FALLBACK = "fallback.";

    enum Mode {
        WAITING,
        TRACKING,
        /** Too long without measurements to predict: the last state is held until they return. */
        BLIND,
        /** The current has collapsed: the last state is held until it returns. */
        OFFLINE
    }

    final Gaussian belief;

    /** The values on file, and the latest of those that are carried. */
    final double[] parameters;

    /** The sums and the added noise of {@link DriftDetector}. */
    final double[] watch;

    /** The averages of {@code Excitation}. */
    final double[] excitation;

    /** Only just after a sudden jump: the state as it would be had that frame been left out. It is never changed. */
    @Nullable
    AdaptiveState fallback;

    Mode mode = Mode.WAITING;

    /** The angle of the frame that the belief's phasors and angles are in. It alone grows off nominal frequency. */
    double phase;

    /** How restless the input is now: the variance that it gains in a second, beyond its rates. */
    double activity;

    /** The input's squared departure from its course in the last interval. */
    double lastJump;

    /** The same, summed over the last second or so: the grid is still swinging from these. */
    double swing;

    /** The logarithm of the factor on the stated noise. Below zero it is credit, and the factor is one. */
    double logNoiseScale;

    /** For this many seconds more, parameters learn whatever the terminal signals say of excitation. Negative, they do not. */
    double learning;

    double sinceOnset;
    double usualStep;

    /** The seconds since a frame last had its inputs. */
    double unseen;

    /** The last frame's NIS, for all that it measured. */
    double surprise;

    /** The frames since the last start, counted only while they are few. */
    int age;

    /** Whether the last start took the device to be at rest, on no better ground than hope. */
    boolean assumedRest;

    /** How many frames in a row fitted no story. */
    int strikes;

    /** How many frames must still fit before the device counts as found again. */
    int probation;

    AdaptiveState(Gaussian belief, double[] parameters, double[] watch, double[] excitation) {
        this.excitation = excitation;
        this.belief = belief;
        this.parameters = parameters;
        this.watch = watch;
    }

    /** Forgets what it knew of the grid, as a start must. A shaken device is on a grid that is still moving. */
    void begin(boolean shaken) {
        mode = Mode.TRACKING;
        activity = shaken ? 1e-2 : 1e-4;
        swing = shaken ? 1e-2 : 3e-5;
        sinceOnset = shaken ? 0 : 1;
        lastJump = 0;
        unseen = 0;
        surprise = 0;
        strikes = 0;
        age = 0;
        Arrays.fill(watch, 0);
        Arrays.fill(excitation, 0);
    }

    double noiseScale() {
        return logNoiseScale > 0 ? Math.exp(logNoiseScale) : 1;
    }

    @Override
    public AdaptiveState copy() {
        AdaptiveState copy = new AdaptiveState(belief.copy(), parameters.clone(), watch.clone(), excitation.clone());
        copy.setScalars(scalars());
        copy.fallback = fallback;
        return copy;
    }

    void set(AdaptiveState other) {
        belief.set(other.belief);
        System.arraycopy(other.parameters, 0, parameters, 0, parameters.length);
        System.arraycopy(other.watch, 0, watch, 0, watch.length);
        System.arraycopy(other.excitation, 0, excitation, 0, excitation.length);
        setScalars(other.scalars());
        fallback = other.fallback;
    }

    @Override
    public Map<String, double[]> toArrays() {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        if (mode != Mode.WAITING) {
            StateArrays.put(arrays, belief);
            arrays.put("parameters", parameters.clone());
            arrays.put("watch", watch.clone());
            arrays.put("excitation", excitation.clone());
            arrays.put("adaptation", scalars());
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
        StateArrays.read(arrays, belief);
        StateArrays.read(arrays, "parameters", parameters);
        StateArrays.read(arrays, "watch", watch);
        StateArrays.read(arrays, "excitation", excitation);
        double[] scalars = StateArrays.read(arrays, "adaptation", scalars());
        if (!(scalars[0] >= 1 && scalars[0] < Mode.values().length)) {
            throw new IllegalArgumentException("the filter's `adaptation` names no known mode");
        }
        setScalars(scalars);
    }

    /** Snapshots hold this order, and the order of the modes. */
    @SuppressWarnings("EnumOrdinal")
    private double[] scalars() {
        return new double[] {
            mode.ordinal(),
            phase,
            activity,
            lastJump,
            swing,
            logNoiseScale,
            sinceOnset,
            usualStep,
            unseen,
            surprise,
            strikes,
            probation,
            age,
            learning,
            assumedRest ? 1 : 0
        };
    }

    @SuppressWarnings("EnumOrdinal")
    private void setScalars(double[] values) {
        mode = Mode.values()[(int) values[0]];
        phase = values[1];
        activity = values[2];
        lastJump = values[3];
        swing = values[4];
        logNoiseScale = values[5];
        sinceOnset = values[6];
        usualStep = values[7];
        unseen = values[8];
        surprise = values[9];
        strikes = (int) values[10];
        probation = (int) values[11];
        age = (int) values[12];
        learning = values[13];
        assumedRest = values[14] != 0;
    }
}
