package io.gridstate.estimator.adaptive;

import static io.gridstate.estimator.adaptive.model.Tuning.Start.PLAUSIBLE;
import static io.gridstate.estimator.adaptive.model.Tuning.Start.ROUGH_ODDS;
import static io.gridstate.estimator.adaptive.model.Tuning.Start.ROUGH_VARIANCE;

import io.gridstate.filter.Gaussian;

/** Takes a user's word for one element of a belief. The belief is not factored anew. */
final class Conditioning {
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
        double total = belief.covariance().get(place, place) + variance;
        shift(belief, place, difference / total, 1 / total);
    }

    /** As {@link #tell}, for a value that is usually as exact as stated but now and then only roughly right. */
    static void tellRoughly(Gaussian belief, int place, double value, double variance) {
        double difference = value - belief.mean()[place];
        double exact = belief.covariance().get(place, place) + variance;
        double rough = exact + ROUGH_VARIANCE;
        if (!isPlausible(belief, place, value, variance)) {
            tell(belief, place, value, variance);
            return;
        }
        double odds =
                ROUGH_ODDS * Math.sqrt(exact / rough) * Math.exp(difference * difference * (1 / exact - 1 / rough) / 2);
        double share = odds / (1 + odds);
        double gain = (1 - share) / exact + share / rough;
        double disagreement = difference * (1 / exact - 1 / rough);
        shift(belief, place, gain * difference, gain - share * (1 - share) * disagreement * disagreement);
    }

    private static void shift(Gaussian belief, int place, double meanFactor, double covarianceFactor) {
        double[] column = new double[belief.size()];
        belief.covariance().getRow(place, column);
        for (int i = 0; i < column.length; i++) {
            belief.mean()[i] += meanFactor * column[i];
        }
        belief.covariance().addOuterProduct(-covarianceFactor, column);
    }
}
