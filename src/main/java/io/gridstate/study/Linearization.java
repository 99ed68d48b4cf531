package io.gridstate.study;

import io.gridstate.estimator.stability.Jacobian;
import io.gridstate.estimator.stability.Mode;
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
        return new Linearization(system.stateNames(), Jacobian.of((x, dx) -> system.rate(0, x, dx), system.state()));
    }

    /** The fastest first. */
    public List<Mode> modes() {
        return Mode.of(a, stateNames);
    }
}
