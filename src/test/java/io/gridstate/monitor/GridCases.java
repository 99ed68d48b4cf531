package io.gridstate.monitor;

import static io.gridstate.monitor.EventCause.ONSET;
import static io.gridstate.monitor.Grids.pick;

import io.gridstate.device.Context;
import io.gridstate.monitor.EventCause.Case;
import io.gridstate.monitor.EventCause.Spoiler;
import io.gridstate.monitor.oscillation.ExponentialFit;
import io.gridstate.monitor.oscillation.Spectrum;
import io.gridstate.study.Event;
import io.gridstate.study.Run;
import io.gridstate.study.Scenario;
import io.gridstate.study.SimulationException;
import io.gridstate.study.Trace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;

/** The simulations behind each {@link EventCause}. Whether one came to pass is read from the truth, never from an estimate. */
final class GridCases {
    private static final Map<Long, List<Trace>> QUIET = new ConcurrentHashMap<>();
    private static final List<String> FORMING = List.of("G2", "G3", "G4", "G5", "G6", "G7", "G9");
    private static final List<String> FOLLOWING = List.of("G8", "G10");

    private GridCases() {}

    static List<Trace> quiet(long seed) {
        return QUIET.computeIfAbsent(
                seed, key -> Grids.run(Grids.ambient(key), ONSET + 10).traces());
    }

    static List<Case> fault(double reactance, long seed) {
        Random random = Grids.random(seed, "fault");
        return seenByAll(
                seed,
                new Event.Fault(random.nextInt(1, 30), 0, reactance, start(random), random.nextDouble(0.06, 0.14)));
    }

    static List<Case> loadStep(double mw, long seed) {
        Random random = Grids.random(seed, "load");
        double signed = random.nextBoolean() ? mw : -mw;
        return seenByAll(seed, new Event.LoadStep(random.nextInt(1, 30), signed, 0, start(random), Event.LASTING));
    }

    static List<Case> ownTrip(double unused, long seed) {
        Random random = Grids.random(seed, "own trip");
        String device = Grids.DEVICES.get((int) (seed / 2 % 10));
        return seenByAll(seed, new Event.DeviceTrip(device, start(random), Event.LASTING)).stream()
                .filter(c -> c.truth().name().equals(device))
                .toList();
    }

    /** A parameter shows only while the device moves, so a load comes and goes twice. */
    static List<Case> wrongParameter(double factor, long seed) {
        Random random = Grids.random(seed, "parameter");
        int bus = random.nextInt(1, 30);
        double start = start(random);
        Scenario scenario = Grids.ambient(seed)
                .withEvents(new Event.LoadStep(bus, 600, 0, start, 4), new Event.LoadStep(bus, -600, 0, start + 8, 4));
        return Grids.run(scenario, ONSET + 15).traces().stream()
                .map(truth -> new Case(truth, start, (recording, noise, unusedRandom) -> {
                    String name =
                            FORMING.contains(truth.name()) ? "k_p" : FOLLOWING.contains(truth.name()) ? "l_g" : "H";
                    Map<String, Double> given =
                            new HashMap<>(truth.type() instanceof SteeredMachine ? Map.of() : truth.initialSetPoints());
                    given.put(name, factor * truth.parameters().get(name));
                    recording.settings.parameters(given);
                }))
                .toList();
    }

    /**
     * A device slips when, after the clearing, its angle passes 180° from the median of all and goes on to 360°. Whole
     * turns that it made while the fault cut it off do not count.
     */
    static List<Case> poleSlip(double unused, long seed) {
        Random random = Grids.random(seed, "slip");
        String device = pick(random, List.of("G1", "G1", "G2", "G4", "G5", "G7", "G8", "G9", "G9", "G10"));
        Event fault = new Event.Fault(Grids.busNear(device), 0, 1e-4, start(random), random.nextDouble(0.3, 0.7));
        Run run = attempt(Grids.ambient(seed).withEvents(fault), ONSET + 3).orElse(null);
        if (run == null) {
            return List.of();
        }
        Trace truth = run.trace(device);
        int cleared = firstFrame(truth, k -> truth.times()[k] > fault.start() + fault.duration());
        double turns = 2 * Math.PI * Math.floor(drift(run, truth, cleared) / (2 * Math.PI) + 0.4);
        int halfway = firstFrame(truth, k -> k >= cleared && drift(run, truth, k) > turns + Math.PI);
        return firstFrame(truth, k -> drift(run, truth, k) > turns + 2 * Math.PI) < 0
                ? List.of()
                : List.of(new Case(truth, truth.times()[halfway], Spoiler.NONE));
    }

    /** The limiter must act on two frames at least. */
    static List<Case> limiter(double headroom, long seed) {
        Random random = Grids.random(seed, "limiter");
        String device = pick(random, random.nextInt(3) == 0 ? FOLLOWING : FORMING);
        double[] load = new Run(quiet(0)).trace(device).instant().outputs()[0];
        Map<String, Double> limit = Map.of("i_max", headroom * Math.hypot(load[0], load[1]));
        double duration = FOLLOWING.contains(device) ? random.nextDouble(0.3, 0.6) : random.nextDouble(0.08, 0.15);
        Event fault = new Event.Fault(Grids.busNear(device), 0, random.nextDouble(0.01, 0.04), start(random), duration);
        return attempt(Grids.ambient(seed).withParameters(device, limit).withEvents(fault), ONSET + 3).stream()
                .map(run -> run.trace(device))
                .flatMap(truth -> {
                    Context c = new Context(truth.type().schema(), Scenario.HZ, truth.parameters());
                    int[] limited = IntStream.range(0, truth.times().length)
                            .filter(k -> truth.type().currentExcess(truth.states()[k], c) > 0)
                            .toArray();
                    return Arrays.stream(limited)
                            .limit(limited.length < 2 ? 0 : 1)
                            .mapToObj(k -> new Case(
                                    truth, truth.times()[k], (r, noise, unused) -> r.settings.parameters(limit)));
                })
                .toList();
    }

    static List<Case> cessation(double unused, long seed) {
        Random random = Grids.random(seed, "cessation");
        Scenario scenario = Grids.ambient(seed);
        for (String device : FOLLOWING) {
            scenario = scenario.withDevice(device, new CeasingInverter(), Map.of());
        }
        int bus = pick(random, List.of(1, 2, 3, 4, 17, 18, 25, 26));
        Event fault =
                new Event.Fault(bus, 0, random.nextDouble(0.001, 0.02), start(random), random.nextDouble(0.07, 0.2));
        return attempt(scenario.withEvents(fault), ONSET + 8).stream()
                .flatMap(run -> FOLLOWING.stream().map(run::trace))
                .filter(truth -> Arrays.stream(truth.instant().inputs())
                                .filter(v -> Math.hypot(v[0], v[1]) < CeasingInverter.CEASES_BELOW)
                                .count()
                        >= 2)
                .map(truth -> new Case(truth, fault.start(), Spoiler.NONE))
                .toList();
    }

    /** The devices whose active power ends up swinging by between this amplitude and twice as much. */
    static List<Case> forcing(double amplitude, long seed) {
        Random random = Grids.random(seed, "forcing");
        double hz = 0.3 * Math.pow(10, random.nextDouble());
        Event wave = new Event.ForcedOscillation(
                pick(random, FORMING), "p_ref", amplitude * random.nextDouble(0.3, 1.5), hz, ONSET, Event.LASTING);
        double seconds = ONSET + 10 + 20 / hz;
        return Grids.run(Grids.ambient(seed).withEvents(wave), seconds).traces().stream()
                .filter(truth -> {
                    double swing = swing(truth, hz, seconds - 10 / hz);
                    return amplitude <= swing && swing < 2 * amplitude;
                })
                .map(truth -> new Case(truth, ONSET, Spoiler.NONE))
                .toList();
    }

    /** The amplitude of the true active power at this frequency, from a time on. */
    static double swing(Trace truth, double hz, double from) {
        double[] power = IntStream.range(0, truth.times().length)
                .filter(k -> truth.times()[k] >= from)
                .mapToDouble(k -> ExponentialFit.dot(
                        truth.instant().inputs()[k], truth.instant().outputs()[k]))
                .toArray();
        return Spectrum.amplitude(power, 0, power.length, 2 * Math.PI * hz / Grids.RATE)
                .norm();
    }

    /** A run in which some device loses step is left to {@link #poleSlip}. */
    private static List<Case> seenByAll(long seed, Event event) {
        return attempt(Grids.ambient(seed).withEvents(event), ONSET + 5).stream()
                .filter(run -> run.traces().stream()
                        .allMatch(truth ->
                                firstFrame(truth, k -> truth.online()[k] && drift(run, truth, k) > Math.PI) < 0))
                .flatMap(run -> run.traces().stream())
                .map(truth -> new Case(truth, event.start(), Spoiler.NONE))
                .toList();
    }

    private static Optional<Run> attempt(Scenario scenario, double seconds) {
        try {
            return Optional.of(Grids.run(scenario, seconds));
        } catch (SimulationException ranAway) {
            return Optional.empty();
        }
    }

    /** One in four falls on a frame. */
    private static double start(Random random) {
        return random.nextInt(4) == 0 ? ONSET : ONSET + random.nextDouble() / Grids.RATE;
    }

    private static int firstFrame(Trace truth, IntPredicate test) {
        return IntStream.range(0, truth.times().length).filter(test).findFirst().orElse(-1);
    }

    private static double drift(Run run, Trace truth, int frame) {
        double median = new Median()
                .evaluate(run.traces().stream()
                        .mapToDouble(other -> turned(other, frame))
                        .toArray());
        return Math.abs(turned(truth, frame) - median);
    }

    private static double turned(Trace truth, int frame) {
        int angle = truth.type().schema().angleStates()[0];
        return truth.states()[frame][angle] - truth.states()[0][angle];
    }
}
