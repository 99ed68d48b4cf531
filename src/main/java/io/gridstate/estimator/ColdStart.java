package io.gridstate.estimator;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.Parameter;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Layout;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;
import java.util.Map;

/**
 * The adaptive filter's first belief, from one frame. The mean is the steady state at that frame. The covariance is the
 * frame's noise, and the doubt about frequency and parameters, passed through the same steady-state map, so that the
 * states are uncertain together as the device's equations tie them.
 */
final class ColdStart {
    /** Keeps the covariance definite where the steady state fixes a state outright. */
    private static final double VARIANCE_FLOOR = 1e-12;

    private final EstimatorSettings settings;
    private final DeviceSchema schema;
    private final Augmentation augmentation;
    private final Layout layout;
    private final int n;
    private final boolean phasor;

    ColdStart(EstimatorSettings settings, Augmentation augmentation) {
        this.settings = settings;
        this.augmentation = augmentation;
        schema = settings.device().schema();
        layout = augmentation.layout();
        n = layout.states();
        phasor = schema.hasPhasorTerminal();
    }

    /**
     * Replaces the state's belief, or returns false and changes nothing if the frame has no steady state.
     *
     * @param shaken whether the device is known to be far from rest
     */
    boolean start(AdaptiveState state, double[] inputs, double[] outputs, double[] sent, boolean shaken) {
        boolean first = state.mode == AdaptiveState.Mode.WAITING;
        Context told = settings.context();
        if (!first) {
            told.load(state.parameters, settings.hz());
        }
        for (Parameter setPoint : schema.setPoints()) {
            boolean known = first
                    ? settings.givenParameters().containsKey(setPoint.name())
                    : augmentation.placeOf(setPoint) < 0;
            told.set(setPoint, known ? told.get(setPoint) : Double.NaN);
        }
        SetPoints.assign(schema, sent, told);

        // The sources of doubt share the state's layout from the constants on; the outputs follow.
        double[] sources = new double[layout.size() + outputs.length];
        Matrix doubt = new Matrix(sources.length, sources.length);
        System.arraycopy(inputs, 0, sources, layout.firstInput(), inputs.length);
        System.arraycopy(outputs, 0, sources, layout.size(), outputs.length);
        doubt.setBlock(
                layout.firstInput(), layout.firstInput(), settings.inputNoise().matrix());
        doubt.setBlock(layout.size(), layout.size(), settings.outputNoise().matrix());
        doubt.setScaled(state.noiseScale(), doubt);
        describeDoubt(state, first, shaken, told, sources, doubt);

        double[] parameters = completed(told, inputs, outputs);
        Gaussian belief = propagate(parameters, sources, doubt);
        if (!StateArrays.allPresent(belief.mean())
                || !StateArrays.allPresent(belief.covariance().diagonal())) {
            return false;
        }
        double phase = phasor ? branch(state, first, belief.mean()) : 0;
        loosen(belief, shaken);
        for (CarriedParameter carried : augmentation.carried()) {
            Parameter parameter = carried.parameter();
            if (parameter.isSetPoint() && !told.isOpen(parameter)) {
                double std = settings.estimateParameters().getOrDefault(parameter.name(), Math.sqrt(Tuning.spGiven));
                Conditioning.tell(belief, augmentation.placeOf(parameter), told.get(parameter), std * std);
            }
        }
        if (first) {
            applyInitialState(belief, phase);
        }
        belief.factor();
        state.belief.set(belief);
        System.arraycopy(parameters, 0, state.parameters, 0, parameters.length);
        state.phase = phase;
        state.mode = AdaptiveState.Mode.TRACKING;
        state.activity = shaken ? 1e-2 : Tuning.coldActivity;
        state.swing = shaken ? 1e-2 : Tuning.coldSwing;
        state.sinceOnset = shaken ? 0 : 1;
        state.lastJump = 0;
        state.unseen = 0;
        state.surprise = 0;
        state.strikes = 0;
        Arrays.fill(state.watch, 0);
        return true;
    }

    private void describeDoubt(
            AdaptiveState state, boolean first, boolean shaken, Context told, double[] sources, Matrix doubt) {
        for (int k = 0; k < augmentation.carried().size(); k++) {
            CarriedParameter carried = augmentation.carried().get(k);
            if (!carried.parameter().isSetPoint()) {
                // What was learnt of a parameter outlives a restart.
                double value = told.get(carried.parameter());
                double prior =
                        carried.deviation(value, settings.estimateParameters().getOrDefault(carried.name(), 0.0));
                sources[n + k] = carried.carried(value);
                doubt.set(
                        n + k,
                        n + k,
                        first ? prior * prior : state.belief.covariance().get(n + k, n + k));
            }
        }
        for (int i = augmentation.firstDoubted(); i < layout.firstInput(); i++) {
            doubt.set(i, i, Tuning.tolerance * Tuning.tolerance);
        }
        for (int r = 0; r < layout.inputs(); r++) {
            int place = layout.firstRate() + r;
            boolean turn = phasor && r == Augmentation.TURN;
            double deviation = (turn ? Tuning.f0 : Tuning.r0) * (shaken ? 20 : 1);
            doubt.set(place, place, deviation * deviation);
            if (turn && shaken) {
                double fastest = 0.1 * told.omegaB();
                sources[place] =
                        Math.max(-fastest, Math.min(fastest, state.belief.mean()[place]));
            }
        }
        for (int i = 0; i < sources.length; i++) {
            boolean measured = (i >= layout.firstInput() && i < layout.firstRate()) || i >= layout.size();
            doubt.add(i, i, measured && shaken ? 1e-3 : VARIANCE_FLOOR);
        }
    }

    /** The parameters with every set point filled in, so that one that is not carried stays fixed from here on. */
    private double[] completed(Context told, double[] inputs, double[] outputs) {
        Context c = settings.context();
        c.load(told.values(), settings.hz());
        settings.device().steadyState(inputs, outputs, 1, c, new double[n]);
        return c.values();
    }

    private Gaussian propagate(double[] parameters, double[] sources, Matrix doubt) {
        Matrix root = new Matrix(sources.length, sources.length);
        root.setCholesky(doubt);
        Gaussian belief = new Gaussian(layout.size());
        double[] centre = restingState(parameters, sources);
        System.arraycopy(centre, 0, belief.mean(), 0, centre.length);
        // A small probe: a whole deviation might leave the region in which there is a steady state.
        double probe = 0.01;
        for (int j = n; j < sources.length; j++) {
            double[] point = sources.clone();
            for (int i = 0; i < point.length; i++) {
                point[i] += probe * root.get(j, i);
            }
            double[] slope = restingState(parameters, point);
            for (int i = 0; i < slope.length; i++) {
                double change = slope[i] - centre[i];
                slope[i] = (i < n && schema.isAngle(i) ? Math.IEEEremainder(change, 2 * Math.PI) : change) / probe;
            }
            belief.covariance().addOuterProduct(1, slope);
        }
        belief.covariance().addToDiagonal(VARIANCE_FLOOR);
        return belief;
    }

    private double[] restingState(double[] parameters, double[] sources) {
        AugmentedModel model = new AugmentedModel(augmentation);
        model.load(parameters, settings.hz(), 0);
        Context c = model.contextAt(sources);
        augmentation.carried().stream()
                .map(CarriedParameter::parameter)
                .filter(parameter -> parameter.kind() == Parameter.Kind.SET_POINT)
                .forEach(setPoint -> c.set(setPoint, Double.NaN));
        double omega = phasor ? 1 + sources[layout.firstRate() + Augmentation.TURN] / c.omegaB() : 1;
        double[] x = new double[n];
        settings.device()
                .steadyState(
                        Arrays.copyOfRange(sources, layout.firstInput(), layout.firstRate()),
                        Arrays.copyOfRange(sources, layout.size(), sources.length),
                        omega,
                        c,
                        x);
        double[] state = Arrays.copyOf(sources, layout.size());
        System.arraycopy(x, 0, state, 0, n);
        for (Parameter setPoint : schema.setPoints()) {
            if (setPoint.kind() == Parameter.Kind.SET_POINT) {
                state[augmentation.placeOf(setPoint)] = c.get(setPoint);
            }
        }
        return state;
    }

    /** The whole turns that put the device's angle nearest to where it was, or to where the user says it is. */
    private double branch(AdaptiveState state, boolean first, double[] mean) {
        for (int angle : schema.angleStates()) {
            double near = first
                    ? settings.initialState().getOrDefault(schema.stateNames().get(angle), mean[angle])
                    : state.phase + state.belief.mean()[angle];
            return 2 * Math.PI * Math.rint((near - mean[angle]) / (2 * Math.PI));
        }
        return 0;
    }

    /** Allows for a device that is not quite at rest. */
    private void loosen(Gaussian belief, boolean shaken) {
        Matrix p = belief.covariance();
        schema.speedState().ifPresent(speed -> p.add(speed, speed, shaken ? 2.5e-5 : Tuning.coldSpeed));
        for (int driven : schema.drivenStates()) {
            p.add(driven, driven, shaken ? 0.04 : Tuning.coldSp);
        }
        for (Parameter setPoint : schema.setPoints()) {
            int place = augmentation.placeOf(setPoint);
            if (place >= 0) {
                p.add(place, place, shaken ? 0.01 : Tuning.coldSp);
            }
        }
    }

    private void applyInitialState(Gaussian belief, double phase) {
        Matrix given = settings.initialCovariance().matrix();
        double[] wanted = new double[layout.size()];
        Arrays.fill(wanted, Double.NaN);
        for (Map.Entry<String, Double> entry : settings.initialState().entrySet()) {
            int i = schema.stateNames().indexOf(entry.getKey());
            wanted[i] = entry.getValue() - (schema.isAngle(i) ? phase : 0);
        }
        for (int i = 0; i < n; i++) {
            if (!Double.isNaN(wanted[i])) {
                Conditioning.tell(belief, i, wanted[i], given.get(i, i) * Tuning.xGiven / 1e-5);
            }
        }
        // The user's values stand. Where they are not a steady state, the difference is one more source of doubt.
        double[] mean = belief.mean();
        for (int i = 0; i < wanted.length; i++) {
            double difference = Double.isNaN(wanted[i]) ? 0 : wanted[i] - mean[i];
            mean[i] += difference;
            wanted[i] = difference;
        }
        Matrix p = belief.covariance();
        p.addOuterProduct(1, wanted);
        if (settings.initialCovariance().isGiven()) {
            for (int i = 0; i < n; i++) {
                for (int j = n; j < layout.size(); j++) {
                    p.set(i, j, 0);
                    p.set(j, i, 0);
                }
            }
            p.setBlock(0, 0, given);
        }
    }
}
