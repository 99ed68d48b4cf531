package io.gridstate.monitor.oscillation;

import io.gridstate.estimator.stability.Mode;
import io.gridstate.monitor.Grids;
import io.gridstate.monitor.Recording;
import io.gridstate.study.Event;
import io.gridstate.study.Meter;
import io.gridstate.study.Run;
import io.gridstate.study.Scenario;
import io.gridstate.study.Trace;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.hipparchus.stat.StatUtils;

/** Seeded oscillations on the 39-bus system, with their truth. */
public final class OscillationCases {
    private static final double FAULT_AT = 5;

    private OscillationCases() {}

    /** How far a reported mode is from the nearest mode of the linearized system. */
    public record Miss(double frequency, double damping, double dampingInDeviations) {
        public boolean isWithinTolerance() {
            return Math.abs(frequency) <= 0.02 && Math.abs(damping) <= 0.02;
        }
    }

    /** The record of the device whose power swings most, and the system's modes. */
    public record Swing(Trace truth, List<Mode> modes, long seed) {
        OscillationAnalysis analysed(double noise) {
            return OscillationAnalysis.of(
                    Recording.of(truth, new Meter(noise, seed % 3 == 0), seed).signals(), null);
        }

        /** Of the first mode reported; empty if there is none. */
        public Optional<Miss> miss(double noise) {
            return analysed(noise).modes().stream().findFirst().map(this::miss);
        }

        Miss miss(Oscillation found) {
            Mode nearest = modes.stream()
                    .min(Comparator.comparingDouble(mode -> Math.abs(mode.hz() - found.frequency())))
                    .orElseThrow();
            double damping = found.dampingRatio() - nearest.dampingRatio();
            return new Miss(found.frequency() / nearest.hz() - 1, damping, damping / found.dampingRatioStd());
        }
    }

    /** Half a minute with a fault in it. The analysis is not told when. */
    public static Swing ringdown(long seed, boolean ambient) {
        Random random = Grids.random(seed, "ringdown");
        Scenario scenario = Grids.ambient(seed)
                .withLoadNoise(ambient ? 0.01 : 0, seed)
                .withEvents(new Event.Fault(random.nextInt(1, 30), 0, random.nextDouble(0.005, 0.03), FAULT_AT, 0.1));
        return swing(scenario, Grids.run(scenario, 30), FAULT_AT + 0.5, seed);
    }

    private static Swing swing(Scenario scenario, Run run, double from, long seed) {
        Trace truth = run.traces().stream()
                .max(Comparator.comparingDouble(trace -> powerVariance(trace, from)))
                .orElseThrow();
        List<Mode> modes = scenario.linearize().modes().stream()
                .filter(mode -> mode.hz() > 0.05 && mode.dampingRatio() < 0.3)
                .toList();
        return new Swing(truth, modes, seed);
    }

    private static double powerVariance(Trace trace, double from) {
        double[] power = new double[trace.times().length];
        Arrays.setAll(
                power,
                k -> ExponentialFit.dot(
                        trace.instant().inputs()[k], trace.instant().outputs()[k]));
        return StatUtils.variance(Arrays.copyOfRange(power, (int) (from * Grids.RATE), power.length));
    }

    /** A minute in which one set point of one device is forced at 0.3 to 2 Hz, across the natural modes. */
    public record Forced(Run run, Event.ForcedOscillation wave, long seed) {
        OscillationAnalysis.Signals signals(String device, double noise) {
            return Recording.of(run.trace(device), new Meter(noise, seed % 3 == 0), seed)
                    .signals();
        }

        /** Each session is given its reactances, droop and inertia times {@code mistake}. */
        public SourceSearch search(double noise, double mistake) {
            Map<String, OscillationAnalysis.Signals> records = new LinkedHashMap<>();
            for (Trace truth : run.traces()) {
                Recording recording = Recording.of(truth, new Meter(noise, seed % 3 == 0), seed);
                Map<String, Double> given = new HashMap<>(truth.parameters());
                given.keySet().retainAll(List.of("l_g", "l_v", "k_p", "H", "x_d_p"));
                given.replaceAll((name, value) -> mistake * value);
                recording.settings.parameters(given);
                records.put(truth.name(), recording.signals());
            }
            return SourceSearch.of(records, Map.of("G1", 1.2), null);
        }

        public MachineEntry.Path trueEntry() {
            return wave.setPoint().equals("p_ref") ? MachineEntry.Path.GOVERNOR : MachineEntry.Path.EXCITER;
        }

        /** What the source's own record says of where the oscillation enters it. */
        public MachineEntry.Path entry(double noise) {
            return OscillationAnalysis.of(signals(wave.device(), noise), null).modes().stream()
                    .filter(mode -> mode.forcing() != null
                            && mode.forcing().entry() != null
                            && Math.abs(mode.frequency() / wave.hz() - 1) < 0.02)
                    .map(mode -> mode.forcing().entry().path())
                    .findFirst()
                    .orElse(MachineEntry.Path.UNDETERMINED);
        }
    }

    /** Each device in turn. */
    public static Forced forced(long seed, boolean voltage) {
        return forced(Grids.DEVICES.get((int) (seed % 10)), seed + seed / 10, voltage);
    }

    /** G1 as a `genrou`. */
    public static Forced forcedMachine(long seed, boolean exciter) {
        return forced("G1", 2 * seed + 1, exciter);
    }

    /**
     * A short run finds the forcing that swings the source's active or reactive power by 0.03 to 0.06 pu, since the
     * devices pass their set points on with very different gains.
     */
    private static Forced forced(String device, long seed, boolean voltage) {
        Random random = Grids.random(seed, "forced");
        Scenario scenario = Grids.ambient(seed);
        boolean following = scenario.device(device).type().schema().name().equals("gfl");
        String setPoint = !voltage ? "p_ref" : following ? "q_ref" : "v_ref";
        double hz = random.nextDouble(0.3, 2);
        double probe = 0.005;
        Trace probed = Grids.run(
                        scenario.withLoadNoise(0, 0)
                                .withEvents(new Event.ForcedOscillation(device, setPoint, probe, hz, 0, Event.LASTING)),
                        15)
                .trace(device);
        Series series =
                Recording.of(probed, new Meter(1e-9, false), 0).signals().series();
        double swing = Segments.of(series, hz).amplitude(series.channels()[voltage ? Series.Q : Series.P]);
        double amplitude = Math.min(voltage && !following ? 0.2 : 1, probe * random.nextDouble(0.03, 0.06) / swing);
        var wave = new Event.ForcedOscillation(device, setPoint, amplitude, hz, 0, Event.LASTING);
        return new Forced(Grids.run(scenario.withEvents(wave), 60), wave, seed);
    }
}
