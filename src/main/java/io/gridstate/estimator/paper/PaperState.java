package io.gridstate.estimator.paper;

import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.step.StateArrays;
import io.gridstate.filter.Gaussian;
import java.util.LinkedHashMap;
import java.util.Map;

/** What the paper's filters remember: the belief, the input that is being held, and the parameters in force. */
final class PaperState implements EstimatorState {
    final Gaussian belief;
    final double[] input;
    final double[] parameters;

    /** The averages of {@code Excitation}; empty unless parameters are estimated. */
    final double[] excitation;

    boolean started;

    PaperState(Gaussian belief, double[] input, double[] parameters, double[] excitation) {
        this.excitation = excitation;
        this.belief = belief;
        this.input = input;
        this.parameters = parameters;
    }

    @Override
    public PaperState copy() {
        PaperState copy = new PaperState(belief.copy(), input.clone(), parameters.clone(), excitation.clone());
        copy.started = started;
        return copy;
    }

    @Override
    public Map<String, double[]> toArrays() {
        Map<String, double[]> arrays = new LinkedHashMap<>();
        if (started) {
            StateArrays.put(arrays, belief);
            arrays.put("input", input.clone());
            arrays.put("parameters", parameters.clone());
            arrays.put("excitation", excitation.clone());
        }
        return arrays;
    }

    void read(Map<String, double[]> arrays) {
        started = !arrays.isEmpty();
        if (started) {
            StateArrays.read(arrays, belief);
            StateArrays.read(arrays, "input", input);
            StateArrays.read(arrays, "parameters", parameters);
            StateArrays.read(arrays, "excitation", excitation);
        }
    }
}
