package io.gridstate.filter;

/** The classical explicit fourth-order step. It is stable only while every hλ lies in its region. */
public final class RungeKutta4 implements Integrator {
    private final double[] k1;
    private final double[] k2;
    private final double[] k3;
    private final double[] k4;
    private final double[] stage;

    public RungeKutta4(int states) {
        k1 = new double[states];
        k2 = new double[states];
        k3 = new double[states];
        k4 = new double[states];
        stage = new double[states];
    }

    /** {@code next} may be {@code x}. */
    @Override
    public void step(Model model, double[] x, double[] u, double h, double[] next) {
        model.f(x, u, k1);
        model.f(stage(x, h / 2, k1), u, k2);
        model.f(stage(x, h / 2, k2), u, k3);
        model.f(stage(x, h, k3), u, k4);
        for (int i = 0; i < stage.length; i++) {
            next[i] = x[i] + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
        }
    }

    private double[] stage(double[] x, double h, double[] rate) {
        for (int i = 0; i < stage.length; i++) {
            stage[i] = x[i] + h * rate[i];
        }
        return stage;
    }
}
