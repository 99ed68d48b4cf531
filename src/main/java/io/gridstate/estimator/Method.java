package io.gridstate.estimator;

import java.util.Arrays;
import java.util.Optional;

/** The filters on offer. */
public enum Method {
    ADAPTIVE_SA_UKF("adaptive-sa-ukf"),
    SA_UKF("sa-ukf"),
    RK4_UKF("rk4-ukf"),
    BE_UKF("be-ukf");

    public static final Method DEFAULT = ADAPTIVE_SA_UKF;

    private final String id;

    Method(String id) {
        this.id = id;
    }

    public static Optional<Method> of(String id) {
        return Arrays.stream(values()).filter(method -> method.id.equals(id)).findFirst();
    }

    public String id() {
        return id;
    }
}
