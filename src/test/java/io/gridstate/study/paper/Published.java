package io.gridstate.study.paper;

import static io.gridstate.estimator.Method.BE_UKF;
import static io.gridstate.estimator.Method.SA_UKF;

import io.gridstate.estimator.Method;
import java.util.List;

/** A row of the comparison tables in Zhao, Netto and Zhao's paper. SA-UKF has no Newton iterations. */
record Published(
        int rate,
        Method method,
        double speedRmse,
        double currentRmse,
        double meanMillis,
        double worstMillis,
        double meanIterations,
        int maxIterations) {

    static final List<Published> GFM = List.of(
            new Published(30, SA_UKF, 5.02e-4, 2.00e-2, 0.306, 1.80, 0, 0),
            new Published(30, BE_UKF, 4.77e-4, 2.07e-2, 4.38, 18.5, 3.86, 4),
            new Published(60, SA_UKF, 3.16e-4, 1.43e-2, 0.257, 1.55, 0, 0),
            new Published(60, BE_UKF, 2.86e-4, 1.49e-2, 3.63, 8.76, 3.36, 4),
            new Published(120, SA_UKF, 2.10e-4, 1.06e-2, 0.248, 1.54, 0, 0),
            new Published(120, BE_UKF, 1.86e-4, 1.14e-2, 2.80, 11.6, 3.00, 4));

    static final List<Published> GFL = List.of(
            new Published(60, SA_UKF, 2.12e-3, 3.71e-3, 0.307, 1.47, 0, 0),
            new Published(60, BE_UKF, 2.03e-3, 5.01e-3, 4.03, 10.0, 3.38, 4),
            new Published(120, SA_UKF, 1.45e-3, 8.29e-3, 0.305, 1.92, 0, 0),
            new Published(120, BE_UKF, 1.33e-3, 7.25e-3, 3.54, 21.4, 3.10, 4),
            new Published(240, SA_UKF, 6.49e-4, 7.07e-3, 0.259, 1.91, 0, 0),
            new Published(240, BE_UKF, 7.37e-4, 6.51e-3, 2.94, 11.0, 3.00, 4));
}
