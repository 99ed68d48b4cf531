package io.gridstate.monitor.oscillation;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.GridFollowing;
import io.gridstate.device.GridForming;
import io.gridstate.device.RoundRotorMachine;
import io.gridstate.device.TwoAxisMachine;
import io.gridstate.estimator.Transformer;
import io.gridstate.monitor.Grids;
import io.gridstate.monitor.Recording;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.event.EventKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/**
 * One run of a {@link MixedGrid}, and the sessions that a user might open for it.
 *
 * @param source null if no plant is forced
 * @param hz of the forcing; 0 without one
 */
record SourceCase(List<Plant> plants, String source, double hz, long seed) {
    /** The frames hold the true V and I at the terminals. */
    @SuppressWarnings("ArrayRecordComponent")
    record Plant(String name, String kind, double mva, Map<String, Double> parameters, double[][] frames) {
        /** The larger amplitude of P and Q between two times. */
        double swing(double hz, double from, double to) {
            int first = (int) Math.round(from * Grids.RATE);
            int length = (int) Math.round(to * Grids.RATE) - first;
            return Stream.of(
                            Stream.of(frames).mapToDouble(f -> f[0] * f[2] + f[1] * f[3]),
                            Stream.of(frames).mapToDouble(f -> f[1] * f[2] - f[0] * f[3]))
                    .mapToDouble(
                            power -> Spectrum.amplitude(power.toArray(), first, length, 2 * Math.PI * hz / Grids.RATE)
                                    .norm())
                    .max()
                    .orElseThrow();
        }
    }

    /** What the sessions are told of their plants. None is ever told of a regulator. */
    enum Knowledge {
        EXACT("Exact parameters"),
        ROUGH("Each 10 to 30 % off"),
        DEFAULTS("Default parameters"),
        /** The PMUs are on the grid's side of a reactance of 0.08 to 0.15 pu. */
        ROUGH_BEYOND_TRANSFORMER("10 to 30 % off, transformer stated"),
        DEFAULTS_BEYOND_TRANSFORMER("Defaults, transformer not stated");

        final String label;

        Knowledge(String label) {
            this.label = label;
        }

        boolean isBeyondTransformer() {
            return this == ROUGH_BEYOND_TRANSFORMER || this == DEFAULTS_BEYOND_TRANSFORMER;
        }

        boolean isDefault() {
            return this == DEFAULTS || this == DEFAULTS_BEYOND_TRANSFORMER;
        }
    }

    /** Compares all the plants, or all but the source. */
    SourceSearch search(Knowledge knowledge, double noise, boolean withSource) {
        Map<String, OscillationAnalysis.Signals> records = new LinkedHashMap<>();
        Map<String, Double> ratings = new LinkedHashMap<>();
        for (Plant plant : plants) {
            if (withSource || !plant.name().equals(source)) {
                records.put(plant.name(), recording(plant, knowledge, noise).signals());
                ratings.put(plant.name(), plant.mva());
            }
        }
        return SourceSearch.of(records, ratings, null);
    }

    /** Each instrument transformer is off by 0.3 % and 0.2°, one way or the other. One machine in four is run as an `sm`. */
    Recording recording(Plant plant, Knowledge knowledge, double noise) {
        Random random = Grids.random(seed, plant.name());
        DeviceType type = switch (plant.kind()) {
            case "regulated" -> random.nextInt(4) == 0 ? new TwoAxisMachine() : new RoundRotorMachine();
            case "steered" -> new RoundRotorMachine();
            case "sm" -> new TwoAxisMachine();
            case "voltage-source", "gfm" -> new GridForming();
            default -> new GridFollowing();
        };
        Recording recording = new Recording(type, noise);
        Complex reactance = new Complex(0, random.nextDouble(0.08, 0.15) * (knowledge.isBeyondTransformer() ? 1 : 0));
        Complex voltageError = instrumentError(random);
        Complex currentError = instrumentError(random);
        for (int k = 0; k < plant.frames().length; k++) {
            double[] frame = plant.frames()[k];
            Complex current = new Complex(frame[2], frame[3]);
            Complex v = new Complex(frame[0], frame[1])
                    .subtract(reactance.multiply(current))
                    .multiply(voltageError);
            Complex i = current.multiply(currentError);
            recording.add(
                    k / Grids.RATE,
                    v.getReal() + noise * random.nextGaussian(),
                    v.getImaginary() + noise * random.nextGaussian(),
                    i.getReal() + noise * random.nextGaussian(),
                    i.getImaginary() + noise * random.nextGaussian());
        }
        if (knowledge == Knowledge.ROUGH_BEYOND_TRANSFORMER) {
            recording.settings.transformer(new Transformer(0, reactance.getImaginary(), 1, 0));
        }
        if (!knowledge.isDefault()) {
            recording.settings.parameters(told(plant, type.schema(), knowledge != Knowledge.EXACT, random));
        }
        return recording;
    }

    /** The `sustained-oscillation` events that a session raises on a recording. */
    static List<DeviceEvent> oscillations(Recording recording) {
        return recording.events().stream()
                .filter(event -> event.kind() == EventKind.SUSTAINED_OSCILLATION)
                .toList();
    }

    private static Complex instrumentError(Random random) {
        return ComplexUtils.polar2Complex(1 + 0.003 * sign(random), Math.toRadians(0.2 * sign(random)));
    }

    /** Mistakes are drawn again until the reactances stand in their order. */
    private static Map<String, Double> told(Plant plant, DeviceSchema schema, boolean rough, Random random) {
        while (true) {
            Map<String, Double> told = new TreeMap<>(plant.parameters());
            told.keySet().removeIf(name -> schema.parameter(name).isEmpty());
            told.replaceAll((name, value) -> rough ? value * (1 + sign(random) * random.nextDouble(0.1, 0.3)) : value);
            Context context = new Context(schema, 60, told);
            if (schema.orders().stream().allMatch(order -> order.holds(context))) {
                return told;
            }
        }
    }

    private static int sign(Random random) {
        return random.nextBoolean() ? 1 : -1;
    }
}
