package io.gridstate.estimator;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.Parameter;
import io.gridstate.filter.Drift;
import io.gridstate.filter.Layout;
import io.gridstate.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The adaptive filter's process noise: small while all is quiet, and larger for a while after the grid has moved. */
final class AdaptiveNoise {
    private final Matrix deviceNoise;
    private final Augmentation augmentation;
    private final Layout layout;
    private final boolean phasor;

    /** The places of what others steer: set points and driven states. */
    private final int[] steered;

    /** For each of those, how the whole state moves when it steps by one. */
    private final double[][] directions;

    AdaptiveNoise(EstimatorSettings settings, Augmentation augmentation) {
        DeviceSchema schema = settings.device().schema();
        this.augmentation = augmentation;
        deviceNoise = settings.processNoise().matrix();
        layout = augmentation.layout();
        phasor = schema.hasPhasorTerminal();
        List<Integer> places = new ArrayList<>();
        List<double[]> moves = new ArrayList<>();
        Context c = settings.context();
        for (Parameter setPoint : schema.setPoints()) {
            if (setPoint.kind() == Parameter.Kind.SET_POINT) {
                double[] direction = new double[layout.size()];
                settings.device().stepSetPoint(direction, setPoint, 1, c);
                places.add(augmentation.placeOf(setPoint));
                moves.add(direction);
            }
        }
        for (int driven : schema.drivenStates()) {
            places.add(driven);
            moves.add(new double[layout.size()]);
        }
        steered = places.stream().mapToInt(Integer::intValue).toArray();
        directions = moves.toArray(double[][]::new);
        for (int k = 0; k < steered.length; k++) {
            directions[k][steered[k]] = 1;
        }
    }

    /**
     * The default Q/h². The paper's values must also cover the errors of holding a noisy input and of unknown set
     * points, which this filter models.
     */
    static double[] defaultProcessNoise(DeviceSchema schema) {
        double[] paper = schema.processNoise();
        double[] noise = Arrays.stream(paper).map(q -> q * Tuning.qScale).toArray();
        for (int driven : schema.drivenStates()) {
            noise[driven] = paper[driven] * Tuning.qDriven;
        }
        return noise;
    }

    int[] steered() {
        return steered;
    }

    double[] direction(int k) {
        return directions[k];
    }

    /** Describes the next h seconds. */
    void fill(Drift drift, AdaptiveState state, DriftWatch watch, double h) {
        Matrix noise = drift.noise;
        noise.clear();
        noise.setBlock(0, 0, deviceNoise);
        double scale = state.noiseScale();
        noise.setScaled(h * scale * scale, noise);
        for (int k = 0; k < steered.length; k++) {
            int place = steered[k];
            double usual = place < layout.states()
                    ? noise.get(place, place) * Tuning.drivenSwing * state.swing * 100
                    : Tuning.spDrift;
            addAlong(noise, directions[k], usual + watch.addedNoise(state, place));
        }
        for (int i = layout.states(); i < layout.firstInput(); i++) {
            boolean doubted = i >= augmentation.firstDoubted();
            drift.decay[i] = doubted ? 1 / Tuning.toleranceTime : 0;
            noise.add(i, i, 2 * Tuning.tolerance * Tuning.tolerance * drift.decay[i]);
        }
        for (int r = 0; r < layout.inputs(); r++) {
            boolean turn = phasor && r == Augmentation.TURN;
            int place = layout.firstRate() + r;
            drift.decay[place] = turn ? 0 : Tuning.rDecay;
            drift.rateNoise[r] = watch.addedNoise(state, place)
                    + (turn
                            ? Tuning.fNoise + Tuning.fSwing * state.swing + Tuning.fKick * state.lastJump / h
                            : Tuning.rNoise + Tuning.rSwing * state.swing + Tuning.rKick * state.lastJump / h);
        }
    }

    private static void addAlong(Matrix noise, double[] direction, double variance) {
        for (int i = 0; i < direction.length; i++) {
            if (direction[i] != 0) {
                for (int j = 0; j < direction.length; j++) {
                    noise.add(i, j, variance * (direction[i] * direction[j]));
                }
            }
        }
    }
}
