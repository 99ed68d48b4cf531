package io.gridstate.estimator.step;

import io.gridstate.filter.DivergenceException;
import io.gridstate.filter.Gaussian;
import java.util.Arrays;
import java.util.Map;

/** The parts of {@code EstimatorState.toArrays} that all methods share. */
public final class StateArrays {
    private StateArrays() {}

    public static void put(Map<String, double[]> arrays, Gaussian belief) {
        arrays.put("mean", belief.mean().clone());
        arrays.put(
                "covariance",
                Arrays.stream(belief.covariance().toArray())
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
    }

    public static void read(Map<String, double[]> arrays, Gaussian belief) {
        int n = belief.size();
        read(arrays, "mean", belief.mean());
        double[] flat = read(arrays, "covariance", new double[n * n]);
        for (int k = 0; k < flat.length; k++) {
            belief.covariance().set(k / n, k % n, flat[k]);
        }
        try {
            belief.factor();
        } catch (DivergenceException e) {
            throw new IllegalArgumentException("the filter's `covariance` is not positive definite", e);
        }
    }

    public static double[] read(Map<String, double[]> arrays, String name, double[] into) {
        double[] values = arrays.get(name);
        if (values == null || values.length != into.length || !allPresent(values)) {
            throw new IllegalArgumentException(
                    "the filter's `%s` must hold %d finite numbers".formatted(name, into.length));
        }
        System.arraycopy(values, 0, into, 0, into.length);
        return into;
    }

    public static boolean allPresent(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
