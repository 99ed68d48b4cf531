package io.gridstate.study;

import java.util.List;

/**
 * A whole system near its initial steady state: d(Δx)/dt = A·Δx. A network without an infinite bus has one eigenvalue
 * at zero, since all angles may turn together.
 *
 * @param stateNames such as {@code G9.theta_oc}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Linearization(List<String> stateNames, double[][] a) {
    static Linearization of(PowerSystem system) {
        double[] x = system.state();
        double[][] a = new double[x.length][x.length];
        double[] up = new double[x.length];
        double[] down = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double kept = x[j];
            x[j] = kept + 1e-6;
            system.rate(0, x, up);
            x[j] = kept - 1e-6;
            system.rate(0, x, down);
            x[j] = kept;
            for (int i = 0; i < x.length; i++) {
                a[i][j] = (up[i] - down[i]) / 2e-6;
            }
        }
        return new Linearization(system.stateNames(), a);
    }
}
