package io.gridstate.estimator.adaptive;

import static io.gridstate.estimator.adaptive.model.Tuning.Parameters.CONFOUNDED_DEVIATION;
import static io.gridstate.estimator.adaptive.model.Tuning.Parameters.DEVIATION;
import static io.gridstate.estimator.adaptive.model.Tuning.Parameters.ODDS_OF_ALL;
import static io.gridstate.estimator.adaptive.model.Tuning.Parameters.ODDS_OF_ONE;

import io.gridstate.estimator.adaptive.model.Augmentation;
import io.gridstate.filter.Gaussian;
import io.gridstate.filter.Marginal;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * Turns the filter's wide Gaussian prior on the consider parameters into the one that an engineer has: most values on
 * file are right, and now and then one or two are off by several percent.
 *
 * <p>The filter runs as if all were off. Any narrower hypothesis follows from that belief by conditioning the others on
 * zero error, and so does its evidence. The hypotheses (none off, any one, any two, all) are averaged for the report
 * alone, so right parameters cost little accuracy, and a wrong one that the data shows is corrected for. A
 * confounded parameter takes no part: it stays at its value on file, with a fixed uncertainty.
 */
final class ConsiderParameters {
    private final int count;
    private final Marginal marginal;
    private final Matrix precision;
    private final Matrix change;
    private final Gaussian result;
    private final double[] information;
    private final double[] moment;

    /** Of each being off, over the width of its prior. */
    private final double[] odds;

    private final int[] confounded;

    private double total;
    private double top;

    ConsiderParameters(Augmentation augmentation) {
        int size = augmentation.layout().size();
        int first = augmentation.firstConsidered();
        count = augmentation.considered().size();
        confounded = Arrays.stream(augmentation.confounded())
                .map(place -> place - first)
                .toArray();
        odds = new double[count];
        Arrays.fill(odds, ODDS_OF_ONE / DEVIATION);
        Arrays.stream(confounded).forEach(i -> odds[i] = 0);
        marginal = new Marginal(size, first, count);
        precision = marginal.precision();
        change = new Matrix(count, count);
        result = new Gaussian(size);
        information = new double[count];
        moment = new double[count];
    }

    /** The averaged belief, valid until the next call. It has no root, and only variances unless it is to be full. */
    Gaussian average(Gaussian wide, boolean full) {
        if (count == 0) {
            return wide;
        }
        marginal.read(wide);
        double volume = marginal.invert();
        Arrays.fill(information, 0);
        precision.addWeightedRowsTo(information, marginal.mean());
        sumHypotheses(volume);
        for (int i = 0; i < count; i++) {
            moment[i] /= total;
        }
        change.setScaled(1 / total, change);
        change.addOuterProduct(-1, moment);
        for (int i : confounded) {
            for (int j = 0; j < count; j++) {
                change.set(i, j, 0);
                change.set(j, i, 0);
            }
            moment[i] = 0;
            change.set(i, i, CONFOUNDED_DEVIATION * CONFOUNDED_DEVIATION);
        }
        // The variances are found the same way in both cases, so that asking for more does not change them.
        if (full) {
            result.set(wide);
            marginal.moveToward(result, moment, change, 1);
        }
        marginal.writeVariancesWith(wide, moment, change, result);
        return result;
    }

    /** Sums each hypothesis's weight in {@code total}, and its weighted moments in {@code moment} and {@code change}. */
    private void sumHypotheses(double volume) {
        double[] mean = marginal.mean();
        // No hypothesis fits better than that of all being off, so its fit scales the others without overflow.
        top = 0;
        double weight = ODDS_OF_ALL * volume;
        for (int i = 0; i < count; i++) {
            top += information[i] * mean[i];
            weight /= DEVIATION;
        }
        total = weight + Math.exp(-top / 2);
        change.setScaled(weight, marginal.covariance());
        change.addOuterProduct(weight, mean);
        for (int i = 0; i < count; i++) {
            moment[i] = weight * mean[i];
        }
        for (int i = 0; i < count; i++) {
            addSingle(i, odds[i]);
            for (int j = 0; j < i; j++) {
                addPair(i, j, odds[i] * odds[j]);
            }
        }
    }

    private void addSingle(int i, double prior) {
        double variance = 1 / precision.get(i, i);
        double error = variance * information[i];
        double weight = prior * Math.sqrt(variance) * Math.exp((error * information[i] - top) / 2);
        total += weight;
        moment[i] += weight * error;
        change.add(i, i, weight * (variance + error * error));
    }

    private void addPair(int i, int j, double prior) {
        double inverse = 1 / (precision.get(i, i) * precision.get(j, j) - precision.get(i, j) * precision.get(i, j));
        double ii = precision.get(j, j) * inverse;
        double jj = precision.get(i, i) * inverse;
        double ij = -precision.get(i, j) * inverse;
        double errorI = ii * information[i] + ij * information[j];
        double errorJ = ij * information[i] + jj * information[j];
        double weight =
                prior * Math.sqrt(inverse) * Math.exp((errorI * information[i] + errorJ * information[j] - top) / 2);
        total += weight;
        moment[i] += weight * errorI;
        moment[j] += weight * errorJ;
        change.add(i, i, weight * (ii + errorI * errorI));
        change.add(j, j, weight * (jj + errorJ * errorJ));
        change.add(i, j, weight * (ij + errorI * errorJ));
        change.add(j, i, weight * (ij + errorI * errorJ));
    }
}
