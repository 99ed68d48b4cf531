package io.gridstate.monitor.oscillation;

import io.gridstate.ingest.payload.Warning;
import io.gridstate.monitor.sample.Evidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which of several devices feeds an oscillation. The largest swing is no guide, since a forcing near a natural mode may
 * swing other devices more than its own.
 *
 * @param frequency in Hz; null if none was given and no device shows a sustained oscillation
 * @param source the device with the largest forcing or, if none has one, the largest clear outward flow; else null
 * @param devices the likeliest source first
 */
public record SourceSearch(
        @Nullable Double frequency, @Nullable String source, List<Device> devices, List<Warning> warnings) {

    /** One device at that frequency. The amplitude is its active power's, in per unit. */
    public record Device(
            String name,
            double rating,
            double amplitude,
            EnergyFlow flow,
            @Nullable Forcing forcing) {
        public double injection() {
            return forcing != null && forcing.present() ? rating * forcing.amplitude() : 0;
        }

        public double outflow() {
            return rating * flow.rate();
        }
    }

    /**
     * Compares the devices' records, by name.
     *
     * @param ratings each device's base power, in any one unit
     * @param hz null to take that of the largest sustained oscillation
     */
    public static SourceSearch of(
            Map<String, OscillationAnalysis.Signals> records, Map<String, Double> ratings, @Nullable Double hz) {
        List<Warning> warnings = new ArrayList<>();
        Double frequency = hz != null ? hz : largestSustained(records).orElse(null);
        if (frequency == null) {
            warnings.add(new Warning(
                    "no-sustained-oscillation",
                    "No device shows a sustained oscillation. Choose another stretch, or give the `frequency`."));
            return new SourceSearch(null, null, List.of(), warnings);
        }
        List<Device> devices = new ArrayList<>();
        records.forEach((name, signals) -> {
            Series series = signals.series();
            if (!series.phasor()
                    || series.size() < OscillationAnalysis.FEWEST_FRAMES
                    || frequency * series.seconds() < 3
                    || frequency * series.step() >= 0.5) {
                warnings.add(new Warning(
                        "device-left-out",
                        ("`%s` was left out: it takes voltage and current phasors over three cycles of %s Hz, at more"
                                        + " than two frames a cycle.")
                                .formatted(name, Evidence.text(frequency))));
                return;
            }
            EnergyFlow flow = EnergyFlow.of(series, frequency, true);
            Forcing forcing = Forcing.of(signals.estimator().settings(), series, frequency, flow)
                    .orElse(null);
            devices.add(new Device(
                    name,
                    ratings.getOrDefault(name, 1.0),
                    Segments.of(series, frequency).amplitude(series.channels()[Series.P]),
                    flow.beside(forcing != null && forcing.present()),
                    forcing));
        });
        devices.sort(Comparator.comparingDouble(Device::injection)
                .thenComparingDouble(Device::outflow)
                .reversed());
        double absorbed =
                -devices.stream().mapToDouble(d -> Math.min(0, d.outflow())).sum();
        // An inverter may give a little to an oscillation whose true source is among the devices not asked about.
        String source = devices.stream()
                .findFirst()
                .filter(first -> first.injection() > 0
                        || (first.flow().role() == EnergyFlow.Role.SOURCE && first.outflow() > absorbed / 4))
                .map(Device::name)
                .orElse(null);
        return new SourceSearch(frequency, source, devices, warnings);
    }

    private static Optional<Double> largestSustained(Map<String, OscillationAnalysis.Signals> records) {
        return records.values().stream()
                .map(OscillationAnalysis.Signals::series)
                .filter(series -> series.size() >= OscillationAnalysis.FEWEST_FRAMES)
                .flatMap(series -> new ModeFinder(series).ambient().stream())
                .filter(mode -> Math.abs(mode.damping()) + mode.dampingStd() < OscillationAnalysis.UNDAMPED)
                .max(Comparator.comparingDouble(mode -> ExponentialFit.dot(mode.amplitudes(), mode.amplitudes())))
                .map(ModeFinder.Found::hz);
    }
}
