package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.EstimatorSettings;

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
    /** A rate's fall to zero in 1/s, and the variance that it gains: in a quiet second, in a swing, and after a jump. */
    private record RateNoise(double decay, double quiet, double perSwing, double perJump) {}

    /** In rad/s. On a quiet grid it wanders by about 4 mHz in a second. */
    private static final RateNoise FREQUENCY = new RateNoise(0, 7e-4, 13, 4.5);

    private static final RateNoise MAGNITUDE = new RateNoise(3, 5e-5, 0.5, 0.2);

    /** Exciters and governors work hardest while the grid swings. */
    private static final double DRIVEN_SWING = 3000;

    /** The variance that a set point gains in a second, until {@link DriftDetector} sees it move. */
    private static final double SET_POINT_DRIFT = 5e-7;

    /** What was learnt of a doubted parameter fades in this many seconds, so that no error of its own can last. */
    private static final double DOUBT_MEMORY = 100;

    // Gained in a second near the current limit: relative to each state's size, and by the speed in per unit.
    private static final double LIMITED_STATE = 1e-3;
    private static final double LIMITED_SPEED = 2e-6;

    private final DeviceSchema schema;
    private final Matrix deviceNoise;
    private final Augmentation augmentation;
    private final Layout layout;
    private final boolean phasor;

    /** The places of what others steer: set points and driven states. */
    private final int[] steered;

    /** For each of those, how the whole state moves when it steps by one. */
    private final double[][] directions;

    AdaptiveNoise(EstimatorSettings settings, Augmentation augmentation) {
        schema = settings.device().schema();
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

    int[] steered() {
        return steered;
    }

    double[] direction(int k) {
        return directions[k];
    }

    /** Describes the next h seconds. */
    void fill(Drift drift, AdaptiveState state, DriftDetector watch, double h) {
        Matrix noise = drift.noise;
        noise.clear();
        noise.setBlock(0, 0, deviceNoise);
        double scale = state.noiseScale();
        noise.setScaled(h * Math.min(scale * scale, 1 / EstimatorSettings.MODELLED_SHARE), noise);
        for (int k = 0; k < steered.length; k++) {
            int place = steered[k];
            double usual =
                    place < layout.states() ? noise.get(place, place) * DRIVEN_SWING * state.swing : SET_POINT_DRIFT;
            addAlong(noise, directions[k], usual + watch.addedNoise(state, place));
        }
        for (int i = layout.states(); i < layout.firstInput(); i++) {
            boolean doubted = i >= augmentation.firstDoubted();
            drift.decay[i] = doubted ? 1 / DOUBT_MEMORY : 0;
            noise.add(i, i, 2 * ConsiderParameters.DEVIATION * ConsiderParameters.DEVIATION * drift.decay[i]);
        }
        for (int r = 0; r < layout.inputs(); r++) {
            boolean turn = phasor && r == Augmentation.TURN;
            int place = layout.firstRate() + r;
            RateNoise rate = turn ? FREQUENCY : MAGNITUDE;
            drift.decay[place] = rate.decay();
            drift.rateNoise[r] = rate.quiet()
                    + rate.perSwing() * state.swing
                    + rate.perJump() * state.lastJump / h
                    + watch.addedNoise(state, place);
        }
    }

    /** A limiter switches the model within an interval, which no linearization follows. */
    void addForLimiter(Drift drift, double[] mean) {
        for (int i = 0; i < layout.states(); i++) {
            boolean speed = schema.speedState().orElse(-1) == i;
            drift.noise.add(i, i, speed ? LIMITED_SPEED : LIMITED_STATE * (schema.isAngle(i) ? 1 : mean[i] * mean[i]));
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
