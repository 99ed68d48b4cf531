package io.gridstate.study.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.stat.inference.KolmogorovSmirnovTest;

/** The same trial over several seeds. Its figures pool the frames of the runs that reached the end. */
record Trials(List<Trial> all) {
    long diverged() {
        return all.stream().filter(Trial::diverged).count();
    }

    boolean anyFinished() {
        return diverged() < all.size();
    }

    double rmse(String state) {
        return Math.sqrt(mean(trial -> trial.errors(state).map(error -> error * error)));
    }

    /** The mean of the standard deviation that the filter reports. */
    double deviation(String state) {
        return mean(trial -> trial.deviations(state));
    }

    double[] nis() {
        return pooled(Trial::nis).toArray();
    }

    double meanNis() {
        return mean(Trial::nis);
    }

    double meanCalmNis() {
        return mean(Trial::calmNis);
    }

    /** What a consistent filter's NIS follows. */
    ChiSquaredDistribution chiSquare() {
        return new ChiSquaredDistribution(
                all.get(0).trace.type().schema().outputs().size());
    }

    /** The share of frames whose NIS is below chi-square's 95 % point. */
    double nisWithinBound() {
        double bound = chiSquare().inverseCumulativeProbability(0.95);
        return Arrays.stream(nis()).map(nis -> nis <= bound ? 1 : 0).average().orElseThrow();
    }

    /** The largest gap between the distribution functions of the NIS and of chi-square. */
    double nisDistance() {
        return new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(chiSquare(), nis());
    }

    double[] stepMillis() {
        return pooled(Trial::stepMillis).toArray();
    }

    private double mean(Function<Trial, DoubleStream> values) {
        return pooled(values).average().orElseThrow();
    }

    private DoubleStream pooled(Function<Trial, DoubleStream> values) {
        return all.stream().filter(trial -> !trial.diverged()).flatMapToDouble(values);
    }
}
