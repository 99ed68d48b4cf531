package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.adaptive.state.StoredScalars.Slot;
import io.gridstate.filter.Gaussian;

/** The Gaussian over the augmented state, with the frame that its angles are in and the parameter values in force. */
public final class Posterior {
    private final Gaussian belief;
    private final double[] parameters;
    private double phase;

    Posterior(int size, double[] parameters) {
        belief = new Gaussian(size);
        this.parameters = parameters;
    }

    public Gaussian belief() {
        return belief;
    }

    /** The values on file, and the latest of those that are carried. */
    public double[] parameters() {
        return parameters;
    }

    /** The angle of the frame that the belief's phasors and angles are in. It alone grows off nominal frequency. */
    public double phase() {
        return phase;
    }

    public void set(Gaussian newBelief, double[] newParameters, double newPhase) {
        belief.set(newBelief);
        System.arraycopy(newParameters, 0, parameters, 0, parameters.length);
        phase = newPhase;
    }

    /** Lets the frame turn on while the belief stands still. */
    public void turn(double angle) {
        phase += angle;
    }

    void save(StoredScalars stored) {
        stored.set(Slot.PHASE, phase);
    }

    void restore(StoredScalars stored) {
        phase = stored.get(Slot.PHASE);
    }
}
