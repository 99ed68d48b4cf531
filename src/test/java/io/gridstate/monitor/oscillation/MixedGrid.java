package io.gridstate.monitor.oscillation;

import io.gridstate.estimator.stability.Mode;
import io.gridstate.monitor.Grids;
import io.gridstate.study.Event;
import io.gridstate.study.Run;
import io.gridstate.study.Scenario;
import io.gridstate.study.Scenario.Accuracy;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalStateException;

/**
 * The 39-bus network with ten plants drawn at random, most of them machines. G1 is rated at 5,000 to 10,000 MVA
 * and G10 at under 500. The loads are impedances, and wander by 1 %.
 *
 * @param ratings in MVA
 * @param modes the frequencies of those from 0.2 to 2.5 Hz that have under 15 % damping
 */
record MixedGrid(Scenario scenario, Map<String, Double> ratings, List<Double> modes) {
    static final double SECONDS = 60;
    private static final double LEAST_DAMPING = 0.02;
    private static final List<Integer> LOAD_BUSES = List.of(3, 4, 7, 8, 15, 16, 18, 20, 21, 23, 24, 25, 26, 27, 28, 29);
    private static final Run REST = Scenario.ieee39().run(new double[] {0});

    /** Where a forcing enters. */
    enum Drive {
        ACTIVE,
        REACTIVE,
        LOAD
    }

    /** The plant that leads a mode with too little damping is drawn again, until there is no such mode. */
    static MixedGrid draw(long seed) {
        Random random = Grids.random(seed, "mixed grid");
        Scenario scenario = Scenario.ieee39();
        Map<String, Double> ratings = new HashMap<>();
        for (String name : Grids.DEVICES) {
            double[] current = REST.trace(name).instant().outputs()[0];
            double mva = name.equals("G1")
                    ? random.nextDouble(5000, 10_000)
                    : 1000 * Math.hypot(current[0], current[1]) / random.nextDouble(0.65, 0.9);
            ratings.put(name, mva);
            scenario = withPlant(scenario.withRating(name, mva), name, random);
        }
        while (true) {
            List<Mode> modes;
            try {
                modes = scenario.linearize().modes();
            } catch (MathIllegalStateException noConvergence) {
                scenario = withPlant(scenario, Grids.DEVICES.get(random.nextInt(10)), random);
                continue;
            }
            List<Mode> poor = modes.stream().filter(MixedGrid::isPoorlyDamped).toList();
            if (poor.isEmpty()) {
                return new MixedGrid(scenario.withLoadNoise(0.01, seed), ratings, swinging(modes));
            }
            for (Mode mode : poor) {
                String state = mode.mainStates()
                        .get(random.nextInt(mode.mainStates().size()))
                        .state();
                scenario = withPlant(scenario, state.substring(0, state.indexOf('.')), random);
            }
        }
    }

    /** The paper's system instead: one machine, and nine inverters with all their inner loops and one rating. */
    static MixedGrid ofInverters(long seed) {
        Scenario scenario = Grids.ambient(seed / 2);
        Map<String, Double> ratings = new HashMap<>();
        Grids.DEVICES.forEach(name -> ratings.put(name, name.equals("G1") ? 1200.0 : 1000));
        return new MixedGrid(scenario, ratings, swinging(scenario.linearize().modes()));
    }

    private static List<Double> swinging(List<Mode> modes) {
        return modes.stream()
                .filter(mode -> mode.hz() > 0.2 && mode.hz() < 2.5 && mode.dampingRatio() < 0.15)
                .map(Mode::hz)
                .toList();
    }

    /** All angles can turn together, which is a mode at zero. */
    private static boolean isPoorlyDamped(Mode mode) {
        return mode.dampingRatio() < LEAST_DAMPING && mode.eigenvalue().norm() > 1e-3;
    }

    private static Scenario withPlant(Scenario scenario, String name, Random random) {
        return switch (name.equals("G1") ? 0 : random.nextInt(10)) {
            case 9 -> scenario.withDevice(name, new VoltageSourceInverter(), VoltageSourceInverter.draw(random));
            case 8 -> scenario.withDevice(name, new CurrentSourceInverter(), CurrentSourceInverter.draw(random));
            default -> scenario.withDevice(name, new RegulatedMachine(), RegulatedMachine.draw(random));
        };
    }

    private static Run run(Scenario scenario, double seconds) {
        return scenario.run(Scenario.frames(0, Grids.RATE, seconds), Accuracy.COARSE);
    }

    /** A minute with no forcing. */
    SourceCase ambient(long seed) {
        return recorded(run(scenario, SECONDS), null, 0, seed);
    }

    /**
     * A minute with a forcing that swings the power of the plant that answers most by 0.02 to 0.1 pu. Every second one is
     * within 2 % of a natural mode, and the others are at 0.2 to 2.5 Hz. One in three begins only after 20 s.
     */
    SourceCase forced(Drive drive, long seed) {
        Random random = Grids.random(seed, "forcing");
        double hz = seed % 2 == 0 && !modes.isEmpty()
                ? modes.get(random.nextInt(modes.size())) * random.nextDouble(0.98, 1.02)
                : 0.2 * Math.pow(12.5, random.nextDouble());
        String device = Grids.DEVICES.get(random.nextInt(10));
        int bus = LOAD_BUSES.get(random.nextInt(LOAD_BUSES.size()));
        String reactive =
                scenario.device(device).type().schema().parameter("v_ref").isPresent() ? "v_ref" : "q_ref";
        Wave wave = (size, start) -> drive == Drive.LOAD
                ? cyclicLoad(bus, 1000 * size, hz, start)
                : List.of(new Event.ForcedOscillation(
                        device,
                        drive == Drive.ACTIVE ? "p_ref" : reactive,
                        Math.min(2, size),
                        hz,
                        start,
                        Event.LASTING));
        double probe = 0.002;
        Run probed = run(scenario.withLoadNoise(0, 0).withEvents(wave.of(probe, 0)), 15);
        double answer = recorded(probed, null, hz, seed).plants().stream()
                .mapToDouble(plant -> plant.swing(hz, 5, 15 + 1 / Grids.RATE))
                .max()
                .orElseThrow();
        double size = probe * 0.02 * Math.pow(5, random.nextDouble()) / answer;
        Run run = run(scenario.withEvents(wave.of(size, random.nextInt(3) == 0 ? 20 : 0)), SECONDS);
        return recorded(run, drive == Drive.LOAD ? null : device, hz, seed);
    }

    private interface Wave {
        List<Event> of(double size, double start);
    }

    /** A load that is on for half of each cycle, as a mill's is. */
    private static List<Event> cyclicLoad(int bus, double mw, double hz, double start) {
        return IntStream.range(0, (int) Math.ceil(SECONDS * hz))
                .<Event>mapToObj(k -> new Event.LoadStep(bus, mw, 0.3 * mw, start + k / hz, 0.5 / hz))
                .toList();
    }

    private SourceCase recorded(Run run, String source, double hz, long seed) {
        List<SourceCase.Plant> plants = new ArrayList<>();
        for (Trace trace : run.traces()) {
            plants.add(new SourceCase.Plant(
                    trace.name(),
                    trace.type().schema().name(),
                    ratings.get(trace.name()),
                    constants(trace),
                    frames(trace)));
        }
        return new SourceCase(plants, source, hz, seed);
    }

    /** Those that were drawn, or else the type's key parameters. */
    private Map<String, Double> constants(Trace trace) {
        Map<String, Double> drawn = scenario.device(trace.name()).parameters();
        Map<String, Double> key = new HashMap<>();
        trace.type().schema().uncertainParameters().forEach(p -> key.put(p.name(), p.defaultValue()));
        return drawn.isEmpty() ? key : drawn;
    }

    /** Through a PMU's window. */
    private static double[][] frames(Trace trace) {
        double[][] v = trace.windowed().inputs();
        double[][] i = trace.windowed().outputs();
        return IntStream.range(0, v.length)
                .mapToObj(k -> new double[] {v[k][0], v[k][1], i[k][0], i[k][1]})
                .toArray(double[][]::new);
    }
}
