package io.gridstate.estimator;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.device.Variable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that defines an estimator, checked, with the defaults filled in. Immutable. */
public final class EstimatorSettings {
    /** The paper's Ψ and R. */
    private static final double DEFAULT_MEASUREMENT_NOISE = 1e-4;

    /** The adaptive filter's default Q/h² of a state that has an equation, as a share of that under the paper's methods. */
    public static final double MODELLED_SHARE = 4e-5;

    private static final double LARGEST_STATE = 1e3;
    private static final double LARGEST_ANGLE = 1e9;

    private final DeviceType device;
    private final Method method;
    private final double hz;
    private final Map<String, Double> givenParameters;
    private final Covariance inputNoise;
    private final Covariance outputNoise;
    private final Covariance processNoise;
    private final Map<String, Double> initialState;
    private final Covariance initialCovariance;
    private final Map<String, Double> estimateParameters;

    private EstimatorSettings(Builder b) {
        DeviceSchema schema = b.device.schema();
        List<String> states = schema.stateNames();
        device = b.device;
        method = b.method;
        hz = inRange(b.hz, 1, 1000, "base.hz", "Hz");
        givenParameters = checkedParameters(b.parameters, schema, hz);
        inputNoise = measurementNoise(b.inputNoise, schema.inputs(), "input");
        outputNoise = measurementNoise(b.outputNoise, schema.outputs(), "output");
        processNoise = Covariance.resolve(
                b.processNoise, states, defaultProcessNoise(schema, method), "state", "noise.process");
        initialState = checkedState(b.initialState, schema);
        double[] initialVariances = filled(states.size(), schema.initialVariance());
        initialCovariance = Covariance.resolveOnDemand(
                b.initialCovariance, states, initialVariances, "state", "initial.covariance");
        estimateParameters = checkedPriors(b.estimateParameters, schema);
    }

    public static Builder of(DeviceType device) {
        return new Builder(device);
    }

    public DeviceType device() {
        return device;
    }

    public Method method() {
        return method;
    }

    public double hz() {
        return hz;
    }

    /** Only those that the user gave; {@link Estimator#parameters} has all that are in force. */
    public Map<String, Double> givenParameters() {
        return givenParameters;
    }

    /** Ψ. */
    public Covariance inputNoise() {
        return inputNoise;
    }

    /** R. */
    public Covariance outputNoise() {
        return outputNoise;
    }

    /** Q/h². */
    public Covariance processNoise() {
        return processNoise;
    }

    /** Only the states that the user gave. */
    public Map<String, Double> initialState() {
        return initialState;
    }

    /** P₀. */
    public Covariance initialCovariance() {
        return initialCovariance;
    }

    /** The standard deviation of each estimated parameter's prior, in the order of the device's parameters. */
    public Map<String, Double> estimateParameters() {
        return estimateParameters;
    }

    /** A new context with the given parameters and the defaults. */
    public Context context() {
        return new Context(device.schema(), hz, givenParameters);
    }

    private static double[] defaultProcessNoise(DeviceSchema schema, Method method) {
        return method == Method.ADAPTIVE_SA_UKF ? adaptiveProcessNoise(schema) : schema.processNoise();
    }

    /**
     * The default Q/h². The paper's values must also cover the errors of holding a noisy input and of unknown set
     * points, which the adaptive filter models.
     */
    private static double[] adaptiveProcessNoise(DeviceSchema schema) {
        double[] paper = schema.processNoise();
        double[] noise = Arrays.stream(paper).map(q -> q * MODELLED_SHARE).toArray();
        for (int driven : schema.drivenStates()) {
            noise[driven] = paper[driven];
        }
        Arrays.setAll(noise, i -> schema.adaptiveNoise(i).orElse(noise[i]));
        return noise;
    }

    private static Covariance measurementNoise(@Nullable CovarianceSetting given, List<Variable> signals, String what) {
        double[] defaults = filled(signals.size(), DEFAULT_MEASUREMENT_NOISE);
        return Covariance.resolve(given, DeviceSchema.names(signals), defaults, what, "noise." + what);
    }

    private static Map<String, Double> checkedParameters(Map<String, Double> given, DeviceSchema schema, double hz) {
        given.forEach((name, value) -> {
            Parameter parameter = parameter(name, schema, "parameters");
            inRange(value, parameter.min(), parameter.max(), "parameters." + name, parameter.unit());
        });
        Context c = new Context(schema, hz, given);
        for (DeviceSchema.Order order : schema.orders()) {
            if (!order.holds(c)) {
                Parameter lower = order.lower();
                Parameter upper = order.upper();
                throw new InvalidSettingException(
                        "out-of-range",
                        "parameters." + (given.containsKey(lower.name()) ? lower.name() : upper.name()),
                        "`parameters.%s` is %s, but must be %s `%s`, which is %s"
                                .formatted(
                                        lower.name(),
                                        c.get(lower),
                                        order.strict() ? "less than" : "at most",
                                        upper.name(),
                                        c.get(upper)));
            }
        }
        return Collections.unmodifiableMap(new LinkedHashMap<>(given));
    }

    private static Map<String, Double> checkedState(Map<String, Double> given, DeviceSchema schema) {
        given.forEach((name, value) -> {
            int index = Names.indexOf(name, schema.stateNames(), "state", "initial.state");
            double largest = schema.isAngle(index) ? LARGEST_ANGLE : LARGEST_STATE;
            inRange(
                    value,
                    -largest,
                    largest,
                    "initial.state." + name,
                    schema.states().get(index).unit());
        });
        return Collections.unmodifiableMap(new LinkedHashMap<>(given));
    }

    private static Map<String, Double> checkedPriors(Map<String, Double> given, DeviceSchema schema) {
        given.forEach((name, std) -> {
            Parameter parameter = parameter(name, schema, "estimateParameters");
            inRange(
                    std,
                    1e-9,
                    parameter.max() - parameter.min(),
                    "estimateParameters." + name + ".std",
                    parameter.unit());
        });
        Map<String, Double> ordered = new LinkedHashMap<>();
        for (Parameter parameter : schema.parameters()) {
            Double std = given.get(parameter.name());
            if (std != null) {
                ordered.put(parameter.name(), std);
            }
        }
        return Collections.unmodifiableMap(ordered);
    }

    private static Parameter parameter(String name, DeviceSchema schema, String field) {
        List<String> names = schema.parameters().stream().map(Parameter::name).toList();
        return schema.parameters().get(Names.indexOf(name, names, "parameter", field));
    }

    public static double inRange(double value, double min, double max, String field, String unit) {
        if (!(value >= min && value <= max)) {
            throw new InvalidSettingException(
                    "out-of-range",
                    field,
                    "`%s` is %s, but must be from %s to %s %s".formatted(field, value, min, max, unit));
        }
        return value;
    }

    private static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }

    /** Takes settings as a user gave them; null means the default. */
    public static final class Builder {
        private final DeviceType device;
        private Method method = Method.DEFAULT;
        private double hz = 60;
        private Map<String, Double> parameters = Map.of();
        private @Nullable CovarianceSetting inputNoise;
        private @Nullable CovarianceSetting outputNoise;
        private @Nullable CovarianceSetting processNoise;
        private Map<String, Double> initialState = Map.of();
        private @Nullable CovarianceSetting initialCovariance;
        private Map<String, Double> estimateParameters = Map.of();

        private Builder(DeviceType device) {
            this.device = device;
        }

        public Builder method(Method value) {
            method = value;
            return this;
        }

        public Builder hz(double value) {
            hz = value;
            return this;
        }

        public Builder parameters(Map<String, Double> values) {
            parameters = values;
            return this;
        }

        public Builder inputNoise(@Nullable CovarianceSetting value) {
            inputNoise = value;
            return this;
        }

        public Builder outputNoise(@Nullable CovarianceSetting value) {
            outputNoise = value;
            return this;
        }

        public Builder processNoise(@Nullable CovarianceSetting value) {
            processNoise = value;
            return this;
        }

        public Builder initialState(Map<String, Double> values) {
            initialState = values;
            return this;
        }

        public Builder initialCovariance(@Nullable CovarianceSetting value) {
            initialCovariance = value;
            return this;
        }

        /** From a parameter's name to the standard deviation of its prior. */
        public Builder estimateParameters(Map<String, Double> priors) {
            estimateParameters = priors;
            return this;
        }

        /** Throws an {@link InvalidSettingException} for the first setting that cannot be used. */
        public EstimatorSettings build() {
            return new EstimatorSettings(this);
        }
    }
}
