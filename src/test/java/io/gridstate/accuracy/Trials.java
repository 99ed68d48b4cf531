package io.gridstate.accuracy;

import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.device.RoundRotorMachine;
import io.gridstate.estimator.CovarianceSetting;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.study.Event;
import io.gridstate.study.Meter;
import io.gridstate.study.Scenario;
import io.gridstate.study.SimulationException;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded random events on the 39-bus system, for every kind of device. */
public final class Trials {
    public enum Kind {
        MILD_FAULT,
        BOLTED_FAULT,
        FRAME_ON_SWITCHING,
        LOAD_STEP,
        LINE_TRIP,
        WRONG_PARAMETERS,
        COLD_START,
        START_IN_A_TRANSIENT,
        START_OFF_NOMINAL,
        AMBIENT_LOAD_NOISE,
        WRONG_SET_POINTS,
        SET_POINT_STEP,
        SET_POINT_DRIFT,
        CURRENT_LIMIT,
        PMU_WINDOW,
        PMU_GRADE_NOISE;

        public boolean suits(String device) {
            return this != CURRENT_LIMIT || device.startsWith("gf");
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT)
                    .replace('_', ' ')
                    .replace("pmu grade", "pmu-grade")
                    .replace("pmu", "PMU");
        }
    }

    public static final List<String> DEVICES = List.of("gfm", "gfl", "sm", "genrou");

    private static final int[][] MESHED_LINES = {
        {2, 3}, {4, 14}, {5, 8}, {6, 11}, {15, 16}, {16, 17}, {21, 22}, {26, 27}, {28, 29}
    };
    private static final Map<String, List<String>> MISTAKEN = Map.of(
            "gfm", List.of("l_g", "l_g", "k_p", "k_q", "l_v", "c_f", "omega_z", "ki_v", "l_f"),
            "gfl", List.of("l_g", "l_g", "kp_pll", "ki_pll", "c_f", "ki_p", "ki_c", "l_f"),
            "sm", List.of("H", "x_d_p", "x_q_p", "x_d", "x_q", "T_d0_p", "K_a", "R"),
            "genrou", List.of("H", "x_d_p", "x_pp", "x_d", "x_q", "T_d0_p"));

    private Trials() {}

    /** An event after which the system does not hold together is drawn again. */
    public static Trial draw(String device, Kind kind, long seed) {
        Random random =
                new Random(new SplittableRandom(seed * 1009 + kind.name().hashCode() + device.hashCode()).nextLong());
        while (true) {
            try {
                Trial trial = attempt(device, kind, random);
                int speed = trial.truth().type().schema().speedState().orElseThrow();
                if (Math.abs(trial.truth().states()[trial.frames() - 1][speed] - 1) < 0.02) {
                    return trial;
                }
            } catch (SimulationException unstable) {
                // Drawn again.
            }
        }
    }

    private static Trial attempt(String device, Kind kind, Random random) {
        String name = switch (device) {
            case "gfm" -> pick(random, "G9", "G9", "G2", "G3", "G4", "G5", "G6", "G7");
            case "gfl" -> pick(random, "G10", "G8");
            default -> "G1";
        };
        double rate = switch (device) {
            case "gfm" -> pick(random, 30, 30, 30, 60, 120);
            case "gfl" -> pick(random, 60, 60, 60, 120, 240);
            default -> pick(random, 30, 30, 30, 60);
        };
        Scenario scenario = Scenario.ieee39();
        if (device.equals("genrou")) {
            scenario = scenario.withDevice(
                    name,
                    random.nextBoolean() ? new RoundRotorMachine() : new RegulatedMachine(random.nextDouble(5, 40)),
                    Map.of());
        }
        DeviceType type = scenario.device(name).type();
        if (kind == Kind.WRONG_PARAMETERS) {
            scenario = scenario.withParameters(name, mistakes(type, random));
        }
        Map<String, Double> limit = new HashMap<>();
        if (kind == Kind.CURRENT_LIMIT) {
            Trace rest = scenario.run(new double[] {0}).trace(name);
            limit.put(
                    "i_max",
                    random.nextDouble(1.05, 1.3) * Math.hypot(rest.state("i_d_cv")[0], rest.state("i_q_cv")[0]));
            scenario = scenario.withParameters(name, limit);
        }
        if (kind == Kind.AMBIENT_LOAD_NOISE) {
            scenario = scenario.withLoadNoise(0.01, random.nextLong());
        }
        double start = kind == Kind.FRAME_ON_SWITCHING ? 0.5 : 0.5 + random.nextDouble() / rate;
        double first = kind == Kind.START_IN_A_TRANSIENT
                ? random.nextDouble(0.52, 0.8)
                : kind == Kind.START_OFF_NOMINAL ? 3 : 0;
        Event event = event(kind, name, type, start, random);
        double end = event instanceof Event.Fault ? 3 : 6;
        Trace truth = scenario.withEvents(event)
                .run(Scenario.frames(first, rate, end))
                .trace(name);

        boolean fine = kind == Kind.PMU_GRADE_NOISE
                || (kind == Kind.CURRENT_LIMIT && random.nextBoolean())
                || kind == Kind.AMBIENT_LOAD_NOISE
                || (device.equals("genrou") && random.nextInt(4) > 0);
        Meter meter = new Meter(fine ? 0.001 : 0.01, kind == Kind.PMU_WINDOW);
        var noise = new CovarianceSetting.Scalar(meter.noise() * meter.noise());
        var settings = EstimatorSettings.of(type).inputNoise(noise).outputNoise(noise);
        if (kind != Kind.COLD_START && first == 0 && !device.equals("genrou")) {
            Map<String, Double> setPoints = new HashMap<>(truth.initialSetPoints());
            if (kind == Kind.WRONG_SET_POINTS) {
                setPoints.replaceAll((key, value) -> value + 0.015 * random.nextGaussian());
            }
            setPoints.putAll(limit);
            settings.parameters(setPoints).initialState(truth.initialState());
        }
        String label = "%s %s, %.0f fps, %s".formatted(device, name, rate, event);
        return new Trial(label, truth, meter.measure(truth, random.nextLong()), settings);
    }

    private static Event event(Kind kind, String name, DeviceType type, double start, Random random) {
        int bus = random.nextInt(1, 30);
        double duration = kind == Kind.FRAME_ON_SWITCHING ? 0.1 : random.nextDouble(0.06, 0.14);
        Event loadStep = new Event.LoadStep(
                bus, pick(random, 1, 1, -0.6) * random.nextDouble(300, 1000), 0, start, Event.LASTING);
        Event fault = new Event.Fault(bus, 0, random.nextDouble(0.03, 0.1), start, duration);
        int[] line = pick(random, MESHED_LINES);
        return switch (kind) {
            case CURRENT_LIMIT -> new Event.Fault(bus, 0, random.nextDouble(0.002, 0.03), start, duration);
            case BOLTED_FAULT -> new Event.Fault(bus, 0.001, 0, start, duration);
            case LOAD_STEP, START_OFF_NOMINAL -> loadStep;
            case AMBIENT_LOAD_NOISE -> new Event.LoadStep(bus, 20, 0, start, Event.LASTING);
            case LINE_TRIP -> new Event.LineTrip(line[0], line[1], start, Event.LASTING);
            case SET_POINT_STEP, SET_POINT_DRIFT -> {
                List<Parameter> setPoints = type.schema().setPoints();
                if (setPoints.isEmpty()) {
                    yield new Event.DeviceTrip(pick(random, "G3", "G5", "G7"), start, Event.LASTING);
                }
                String setPoint =
                        setPoints.get(random.nextInt(setPoints.size())).name();
                double change =
                        pick(random, 1, -1) * random.nextDouble(0.05, 0.2) * (setPoint.equals("v_ref") ? 0.25 : 1);
                yield kind == Kind.SET_POINT_STEP
                        ? new Event.SetPointStep(name, setPoint, change, start, Event.LASTING)
                        : new Event.ForcedOscillation(name, setPoint, Math.abs(change), 0.1, start, Event.LASTING);
            }
            case PMU_WINDOW, PMU_GRADE_NOISE -> random.nextInt(3) == 0 ? loadStep : fault;
            default -> fault;
        };
    }

    /** Two parameters, each 5 to 10 % off. */
    private static Map<String, Double> mistakes(DeviceType type, Random random) {
        List<String> names = new ArrayList<>(MISTAKEN.get(type.schema().name()));
        Collections.shuffle(names, random);
        Map<String, Double> values = new HashMap<>();
        for (String name : names.subList(0, 2)) {
            double error = pick(random, 1, -1) * random.nextDouble(0.05, 0.1);
            values.put(name, type.schema().parameter(name).orElseThrow().defaultValue() * (1 + error));
        }
        return values;
    }

    private static double pick(Random random, double... options) {
        return options[random.nextInt(options.length)];
    }

    private static String pick(Random random, String... options) {
        return options[random.nextInt(options.length)];
    }

    private static int[] pick(Random random, int[][] options) {
        return options[random.nextInt(options.length)];
    }
}
