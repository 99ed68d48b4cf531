package io.gridstate.study.paper;

import io.gridstate.device.DeviceModel;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import io.gridstate.filter.BackwardEuler;
import io.gridstate.filter.Corrector;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Model;
import io.gridstate.filter.Predictor;
import io.gridstate.filter.UnscentedPredictor;
import io.gridstate.linalg.Matrix;
import io.gridstate.study.Meter;
import io.gridstate.study.Signals;
import io.gridstate.study.Trace;

/** The paper's loop around a predictor of the caller's, for what an estimator keeps to itself. */
final class BareFilter {
    final Model model;
    final Gaussian belief;
    private final EstimatorSettings settings;
    private final Trace trace;
    private final Signals measured;

    BareFilter(Experiment experiment, int rate, long seed) {
        settings = experiment.settings(Method.SA_UKF, rate);
        trace = experiment.trace(rate);
        measured = Meter.PAPER.measure(trace, seed);
        model = new DeviceModel(trace.type(), settings.context());
        belief = Gaussian.of(trace.states()[0], settings.initialCovariance().toArray());
    }

    /** The integrator of BE-UKF, with its counts, after all seeds. */
    static BackwardEuler newtonIterations(Experiment experiment, int rate) {
        Model.Sizes sizes = experiment.trace(rate).type().schema().sizes();
        BackwardEuler integrator = new BackwardEuler(sizes.states());
        for (long seed = 1; seed <= Experiment.SEEDS; seed++) {
            new BareFilter(experiment, rate, seed)
                    .runTo(experiment.trace(rate).times().length - 1, new UnscentedPredictor(sizes, integrator));
        }
        return integrator;
    }

    /** From the start. */
    void runTo(int lastFrame, Predictor predictor) {
        Corrector corrector = new Corrector(model.sizes());
        Matrix processNoise = Matrix.of(settings.processNoise().toArray());
        Matrix outputNoise = Matrix.of(settings.outputNoise().toArray());
        for (int k = 1; k <= lastFrame; k++) {
            predictor.predict(model, belief, input(k - 1), processNoise, trace.times()[k] - trace.times()[k - 1]);
            corrector.correct(model, belief, input(k), measured.outputs()[k], outputNoise);
        }
    }

    Gaussian input(int frame) {
        return Gaussian.of(measured.inputs()[frame], settings.inputNoise().toArray());
    }
}
