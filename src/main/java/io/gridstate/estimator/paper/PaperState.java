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
    /** In seconds; 0 until a step has been taken. */
    double usualStep;
    /** Whether a gap has voided the belief of the device's states, and no frame has given a new one yet. */
    boolean interrupted;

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
        copy.usualStep = usualStep;
        copy.interrupted = interrupted;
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
            arrays.put("gap", new double[] {usualStep, interrupted ? 1 : 0});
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
            if (arrays.containsKey("gap")) {
                double[] gap = StateArrays.read(arrays, "gap", new double[2]);
                usualStep = gap[0];
                interrupted = gap[1] != 0;
            }
        }
    }
}
