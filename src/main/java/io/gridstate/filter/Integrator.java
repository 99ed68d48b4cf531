package io.gridstate.filter;

/** A discrete state transition φ(x, u): one step of length h with the input held. */
public interface Integrator {
    void step(Model model, double[] x, double[] u, double h, double[] next);
}
