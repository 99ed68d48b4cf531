package io.gridstate.monitor.oscillation;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the frequency at which to compare several devices, when none is given. */
final class SustainedFrequency {
    private SustainedFrequency() {}

    /** That of the largest sustained oscillation in the record that swings most, of those that have one. */
    static Optional<Double> in(Collection<Series> records) {
        return records.stream()
                .filter(series -> series.size() >= OscillationAnalysis.FEWEST_FRAMES)
                .map(series -> Map.entry(series, swing(series)))
                .sorted(Map.Entry.<Series, Double>comparingByValue().reversed())
                .map(entry -> in(entry.getKey()))
                .filter(Optional::isPresent)
                .findFirst()
                .orElse(Optional.empty());
    }

    /** An oscillation that begins or ends within a record seems damped, so each half is looked at too. */
    private static Optional<Double> in(Series series) {
        int half = series.size() / 2;
        return Stream.concat(
                        Stream.of(series),
                        Stream.of(series.slice(0, half), series.slice(half, series.size()))
                                .filter(part -> part.size() >= OscillationAnalysis.FEWEST_FRAMES
                                        && part.seconds() >= OscillationAnalysis.SHORTEST_AMBIENT))
                .flatMap(part -> new ModeFinder(part).ambient().stream())
                .filter(mode -> isSustained(mode, series))
                .max(Comparator.comparingDouble(SustainedFrequency::size))
                .map(ModeFinder.Found::hz);
    }

    /** A minute holds too few cycles of a slow swing to be sure of its damping, but a sharp line is as good a sign. */
    private static boolean isSustained(ModeFinder.Found mode, Series series) {
        double spare = OscillationAnalysis.UNDAMPED - Math.abs(mode.damping());
        return spare > mode.dampingStd()
                || (spare > 0
                        && series.phasor()
                        && LineFinder.near(series, mode.hz()).standsOut());
    }

    private static double size(ModeFinder.Found mode) {
        return ExponentialFit.dot(mode.amplitudes(), mode.amplitudes());
    }

    private static double swing(Series series) {
        Spectrum spectrum = new Spectrum(series.steadyChannels(), series.step());
        return spectrum.at(spectrum.peak(ModeFinder.lowest(series))) / series.size();
    }
}
