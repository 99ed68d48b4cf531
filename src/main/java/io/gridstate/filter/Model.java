package io.gridstate.filter;

/** A continuous-time system dx/dt = f(x, u), z = h(x, u). Neither function may change x or u. */
public interface Model {
    Sizes sizes();

    void f(double[] x, double[] u, double[] dx);

    void h(double[] x, double[] u, double[] z);

    /** The paper's n, m and p. */
    record Sizes(int states, int inputs, int outputs) {}
}
