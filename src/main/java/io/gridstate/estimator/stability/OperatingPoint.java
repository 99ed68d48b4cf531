package io.gridstate.estimator.stability;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceModel;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.device.Terminal;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.InvalidSettingException;
import io.gridstate.estimator.Names;
import io.gridstate.estimator.step.StateArrays;
import io.gridstate.filter.BackwardEuler;
import io.gridstate.filter.DivergenceException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A device at rest: its state, its terminal signals and the set points that hold it there. For one thread at a time. */
public final class OperatingPoint {
    private static final String FIELD = "operatingPoint";
    private static final double LARGEST_SIGNAL = 100;

    /** How far from zero a rate, per second, or an output's error may be. */
    private static final double AT_REST = 1e-5;

    private final DeviceType type;
    private final Context context;
    private final double[] x;
    private final double[] u;
    private final double[] z;

    private OperatingPoint(EstimatorSettings settings, double[] u, double[] z) {
        type = settings.device();
        context = settings.context();
        x = type.schema().typicalState();
        this.u = u;
        this.z = z.clone();
    }

    /**
     * The point with these inputs and outputs, by name. An input that is not given is 1 (V = 1 for a phasor). Outputs
     * that are not given are those of the first point that exists: I = 0.8 − 0.1j for a phasor, with a given
     * {@code p_ref} in place of 0.8; no current; where the set points lead the device.
     *
     * @throws InvalidSettingException if a signal is unknown or out of range, or the device cannot rest there
     */
    public static OperatingPoint of(EstimatorSettings settings, Map<String, Double> given) {
        DeviceSchema schema = settings.device().schema();
        List<String> names = signalNames(schema);
        given.forEach((name, value) -> {
            Names.indexOf(name, names, "signal", FIELD);
            EstimatorSettings.inRange(value, -LARGEST_SIGNAL, LARGEST_SIGNAL, FIELD + "." + name, "pu");
        });
        List<String> outputs = DeviceSchema.names(schema.outputs());
        double[] u = resolvedInputs(schema, given);
        boolean anyOutputGiven = outputs.stream().anyMatch(given::containsKey);
        OperatingPoint usual = usual(settings, u).orElse(null);
        if (!anyOutputGiven && usual != null) {
            return usual;
        }
        double[] z = IntStream.range(0, outputs.size())
                .mapToDouble(i -> given.getOrDefault(outputs.get(i), usual == null ? Double.NaN : usual.z[i]))
                .toArray();
        return matching(settings, u, z)
                .orElseThrow(() -> new InvalidSettingException(
                        "no-steady-state",
                        FIELD,
                        "a `%s` with these `parameters` cannot rest at this `%s`; give %s within its limits"
                                .formatted(schema.name(), FIELD, String.join(", ", names))));
    }

    /** The point when nothing is given, if the device can rest anywhere. */
    public static Optional<OperatingPoint> usual(EstimatorSettings settings) {
        return usual(settings, resolvedInputs(settings.device().schema(), Map.of()));
    }

    public double[] inputs() {
        return u.clone();
    }

    public double[] outputs() {
        return z.clone();
    }

    /** The inputs and outputs, by name. */
    public Map<String, Double> signals() {
        return named(
                signalNames(type.schema()),
                Stream.of(u, z).flatMapToDouble(Arrays::stream).toArray());
    }

    public Map<String, Double> state() {
        return named(type.schema().stateNames(), x);
    }

    /** ∂f/∂x, with the inputs held. */
    double[][] jacobian() {
        return Jacobian.of((state, rate) -> type.f(state, u, context, rate), x);
    }

    private static Optional<OperatingPoint> usual(EstimatorSettings settings, double[] u) {
        if (!settings.device().schema().hasPhasorTerminal()) {
            return settled(settings, u);
        }
        // The current keeps its angle to the voltage.
        double inPhase = settings.givenParameters().getOrDefault("p_ref", 0.8);
        double angle = Math.atan2(u[Terminal.V_I], u[Terminal.V_R]);
        double[] loaded = {
            inPhase * Math.cos(angle) + 0.1 * Math.sin(angle), inPhase * Math.sin(angle) - 0.1 * Math.cos(angle)
        };
        return matching(settings, u, loaded)
                .or(() -> matching(settings, u, new double[2]))
                .or(() -> settled(settings, u));
    }

    /** The steady state that has these outputs, with whatever set points it takes. */
    private static Optional<OperatingPoint> matching(EstimatorSettings settings, double[] u, double[] z) {
        OperatingPoint point = new OperatingPoint(settings, u, z);
        point.type.schema().setPoints().forEach(setPoint -> point.context.set(setPoint, Double.NaN));
        point.type.steadyState(u, z, 1, point.context, point.x);
        return Optional.of(point).filter(OperatingPoint::isAtRest);
    }

    /** Where the set points lead. A long implicit step is Newton's method on f = 0; short ones follow the device. */
    private static Optional<OperatingPoint> settled(EstimatorSettings settings, double[] u) {
        return settled(settings, u, 1e4).or(() -> settled(settings, u, 1e-4));
    }

    private static Optional<OperatingPoint> settled(EstimatorSettings settings, double[] u, double firstStep) {
        DeviceSchema schema = settings.device().schema();
        OperatingPoint point =
                new OperatingPoint(settings, u, new double[schema.outputs().size()]);
        for (Parameter setPoint : schema.setPoints()) {
            point.context.supply(setPoint, Math.max(setPoint.min(), Math.min(setPoint.max(), 1)));
        }
        DeviceModel model = new DeviceModel(point.type, point.context);
        BackwardEuler integrator = new BackwardEuler(point.x.length);
        try {
            for (double h = firstStep; h < 1e5; h *= 1.2) {
                integrator.step(model, point.x.clone(), u, h, point.x);
            }
        } catch (DivergenceException noRest) {
            return Optional.empty();
        }
        model.h(point.x, u, point.z);
        return Optional.of(point).filter(OperatingPoint::isAtRest);
    }

    private boolean isAtRest() {
        double[] rate = new double[x.length];
        double[] output = new double[z.length];
        type.f(x, u, context, rate);
        type.h(x, u, context, output);
        return StateArrays.allPresent(x)
                && Arrays.stream(rate).allMatch(value -> Math.abs(value) < AT_REST)
                && IntStream.range(0, z.length).allMatch(i -> Math.abs(output[i] - z[i]) < AT_REST);
    }

    private static double[] resolvedInputs(DeviceSchema schema, Map<String, Double> given) {
        return DeviceSchema.names(schema.inputs()).stream()
                .mapToDouble(
                        name -> given.getOrDefault(name, schema.hasPhasorTerminal() && name.equals("v_i") ? 0.0 : 1.0))
                .toArray();
    }

    private static List<String> signalNames(DeviceSchema schema) {
        return DeviceSchema.names(Stream.concat(schema.inputs().stream(), schema.outputs().stream())
                .toList());
    }

    private static Map<String, Double> named(List<String> names, double[] values) {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            named.put(names.get(i), values[i]);
        }
        return named;
    }
}
