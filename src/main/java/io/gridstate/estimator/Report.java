package io.gridstate.estimator;

import io.gridstate.device.DeviceSchema;
import io.gridstate.filter.Gaussian;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What users see of a filter's state vector: the device's states, then carried parameters in their own units. */
final class Report {
    private final DeviceSchema schema;
    private final List<CarriedParameter> carried;
    private final int n;
    private final int size;

    /** The carried parameters directly follow the states in the vector. */
    Report(DeviceSchema schema, List<CarriedParameter> carried) {
        this.schema = schema;
        this.carried = carried;
        this.n = schema.states().size();
        this.size = n + carried.size();
    }

    List<String> names() {
        return Stream.concat(schema.stateNames().stream(), carried.stream().map(CarriedParameter::name))
                .toList();
    }

    double[] state(Gaussian belief) {
        double[] state = new double[size];
        for (int i = 0; i < size; i++) {
            state[i] = i < n ? belief.mean()[i] : carried.get(i - n).value(belief.mean()[i]);
        }
        return state;
    }

    double[] variance(Gaussian belief) {
        double[] variance = new double[size];
        for (int i = 0; i < size; i++) {
            variance[i] = covariance(belief, i, i);
        }
        return variance;
    }

    double[][] covariance(Gaussian belief) {
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                covariance[i][j] = covariance(belief, i, j);
            }
        }
        return covariance;
    }

    /** By name, leaving out set points that are still open. */
    Map<String, Double> parameters(double[] values) {
        Map<String, Double> named = new LinkedHashMap<>();
        schema.parameters().stream()
                .filter(parameter -> !Double.isNaN(values[parameter.index()]))
                .forEach(parameter -> named.put(parameter.name(), values[parameter.index()]));
        return named;
    }

    private double covariance(Gaussian belief, int i, int j) {
        return slope(belief, i) * slope(belief, j) * belief.covariance().get(i, j);
    }

    private double slope(Gaussian belief, int i) {
        return i < n ? 1 : carried.get(i - n).slope(belief.mean()[i]);
    }
}
