package io.gridstate.monitor.oscillation;

import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.sample.Evidence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which of several devices feeds an oscillation, if any does. The largest swing is no guide, since a forcing near a
 * natural mode may swing other devices more than its own.
 *
 * @param frequency in Hz; null if none was given and no device shows a sustained oscillation
 * @param devices the likeliest source first
 */
public record SourceSearch(@Nullable Double frequency, Finding finding, List<Device> devices, List<Warning> warnings) {

    /** One device at that frequency. The amplitude is its active power's, in per unit. */
    public record Device(
            String name,
            double rating,
            double amplitude,
            EnergyFlow flow,
            @Nullable Forcing forcing) {
        double score() {
            return forcing == null ? Double.NEGATIVE_INFINITY : forcing.score();
        }

        public double outflow() {
            return rating * flow.rate();
        }
    }

    /** The device that the evidence singles out, or null. */
    public @Nullable String source() {
        return finding.source();
    }

    /**
     * Compares the devices' records, by name.
     *
     * @param ratings each device's base power, in any one unit; empty to weigh them alike
     * @param hz null to take that of the largest sustained oscillation
     */
    public static SourceSearch of(
            Map<String, OscillationAnalysis.Signals> records, Map<String, Double> ratings, @Nullable Double hz) {
        List<Warning> warnings = new ArrayList<>();
        Map<String, Series> compared = new LinkedHashMap<>();
        records.forEach((name, signals) -> compared.put(name, signals.series()));
        Double frequency =
                hz != null ? hz : SustainedFrequency.in(compared.values()).orElse(null);
        if (frequency == null) {
            warnings.add(new Warning(
                    "no-sustained-oscillation",
                    "No device shows a sustained oscillation. Choose another stretch, or give the `frequency`."));
            return new SourceSearch(
                    null, Finding.cannotTell("No device shows a sustained oscillation."), List.of(), warnings);
        }
        Map<String, Suspect> suspects = new LinkedHashMap<>();
        records.forEach((name, signals) -> {
            Series series = Objects.requireNonNull(compared.get(name));
            if (canShow(series, frequency)) {
                suspects.put(
                        name,
                        new Suspect(
                                signals.estimator().settings(), series, frequency, ratings.getOrDefault(name, 1.0)));
            } else {
                compared.remove(name);
                warnings.add(new Warning(
                        "device-left-out",
                        ("`%s` was left out: it takes voltage and current phasors over three cycles of %s Hz, at more"
                                        + " than two frames a cycle.")
                                .formatted(name, Evidence.text(frequency))));
            }
        });
        List<Device> devices = new ArrayList<>();
        compared.forEach((name, series) -> {
            Suspect suspect = Objects.requireNonNull(suspects.get(name));
            Forcing forcing = suspect.forcing(suspects.values().stream()
                            .filter(s -> !s.equals(suspect))
                            .toList())
                    .orElse(null);
            devices.add(new Device(
                    name,
                    ratings.getOrDefault(name, 1.0),
                    Segments.of(series, frequency).amplitude(series.channels()[Series.P]),
                    EnergyFlow.of(series, frequency, true).beside(forcing != null && forcing.present()),
                    forcing));
        });
        devices.sort(Comparator.comparingDouble(Device::score)
                .thenComparingDouble(Device::outflow)
                .reversed());
        List<String> unseen = records.keySet().stream()
                .filter(name -> !compared.containsKey(name) || missesMuch(name, records, compared))
                .toList();
        return new SourceSearch(
                frequency, Finding.of(devices, suspects, unseen, !ratings.isEmpty()), devices, warnings);
    }

    private static boolean canShow(Series series, double hz) {
        return series.phasor()
                && series.size() >= OscillationAnalysis.FEWEST_FRAMES
                && hz * series.seconds() >= 3
                && hz * series.step() < 0.5;
    }

    /** Whether a device's stretch covers less than half of another's, so that it may have missed the oscillation. */
    private static boolean missesMuch(
            String name, Map<String, OscillationAnalysis.Signals> records, Map<String, Series> compared) {
        Series own = Objects.requireNonNull(compared.get(name));
        Timestamp origin = Objects.requireNonNull(records.get(name)).times().get(0);
        return compared.entrySet().stream().anyMatch(other -> {
            Series series = other.getValue();
            double start = Objects.requireNonNull(records.get(other.getKey()))
                            .times()
                            .get(0)
                            .secondsSince(origin)
                    + series.first();
            double shared =
                    Math.min(own.first() + own.seconds(), start + series.seconds()) - Math.max(own.first(), start);
            return shared < series.seconds() / 2;
        });
    }
}
