package io.gridstate.estimator;

import io.gridstate.filter.Gaussian;

/** Takes a user's word for one element of a belief. The belief is not factored anew. */
final class Conditioning {
    /** In standard deviations. */
    private static final double PLAUSIBLE = 4;

    private Conditioning() {}

    /** Whether a value stated with this variance is one that the belief allows for. */
    static boolean isPlausible(Gaussian belief, int place, double value, double variance) {
        double difference = value - belief.mean()[place];
        return difference * difference
                <= PLAUSIBLE * PLAUSIBLE * (belief.covariance().get(place, place) + variance);
    }

    /**
     * A plausible value is a measurement, and informs all that correlates with the element. Another one replaces the
     * element alone, which stays as uncertain as the disagreement is large.
     */
    static void tell(Gaussian belief, int place, double value, double variance) {
        double[] mean = belief.mean();
        double difference = value - mean[place];
        if (!isPlausible(belief, place, value, variance)) {
            mean[place] = value;
            belief.covariance().add(place, place, difference * difference);
            return;
        }
        double[] column = new double[mean.length];
        belief.covariance().getRow(place, column);
        double total = column[place] + variance;
        for (int i = 0; i < mean.length; i++) {
            mean[i] += column[i] * difference / total;
        }
        belief.covariance().addOuterProduct(-1 / total, column);
    }
}
