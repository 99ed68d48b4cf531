package io.gridstate.ingest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.recording.Readings.Series;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.ingest.units.Phasor;
import io.gridstate.ingest.units.StatedUnit;
import io.gridstate.ingest.units.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;

/** Turns point-on-wave samples into synchrophasors: RMS, against a cosine that peaks on the whole second. */
final class Waveforms {
    /** @param skew how many seconds after its stamp a sample was taken */
    record Wave(Series samples, double skew) {}

    /** A frame's instant, and the samples of its window. */
    private record Span(long nanos, int from, int to) {}

    /** In cycles. A relay's four samples a cycle are enough; a longer pause is a gap in the record. */
    private static final double LONGEST_PAUSE = 0.28;

    private static final int MOST_FRAMES_A_CYCLE = 8;
    private static final double LARGEST_SLIP = 0.12;

    private Waveforms() {}

    /** @param others signals that are not waveforms; a frame takes their value at the middle of its window */
    static Readings toPhasors(
            Timeline timeline,
            Map<Phasor, Wave> waves,
            Map<String, Series> others,
            IngestSettings settings,
            ReadContext context) {
        double hz = settings.hz();
        double rate = Objects.requireNonNullElse(context.format().frameRate(), hz);
        if (rate > MOST_FRAMES_A_CYCLE * hz) {
            throw IngestException.inBody(
                    "out-of-range",
                    "format.frameRate",
                    "`format.frameRate` is %s, but a waveform gives at most %s frames a second"
                            .formatted(
                                    BatchStatistics.rounded(rate), BatchStatistics.rounded(MOST_FRAMES_A_CYCLE * hz)));
        }
        long[] nanos = timeline.nanos();
        long origin = nanos[0] - Math.floorMod(nanos[0], Timestamp.NANOS_PER_SECOND);
        List<double[]> voltages = waves.entrySet().stream()
                .filter(wave -> wave.getKey().isVoltage())
                .map(wave -> wave.getValue().samples().values())
                .toList();
        BitSet envelope = Envelopes.find(nanos, voltages, hz, sample -> pauses(nanos, sample, hz));
        List<Span> spans = spans(timeline, envelope, origin, hz, rate, context.limits());
        reportUnused(timeline, envelope, hz, context);
        int[] middles =
                spans.stream().mapToInt(span -> (span.from() + span.to()) / 2).toArray();

        Map<String, Series> signals = new HashMap<>();
        others.forEach((name, series) -> signals.put(name, series.at(middles)));
        Map<Phasor, double[][]> parts = new EnumMap<>(Phasor.class);
        waves.forEach((phasor, wave) -> {
            double[][] both = new double[2][spans.size()];
            parts.put(phasor, both);
            Locator locator = frame -> wave.samples().locator().place(middles[frame]);
            signals.put(phasor.real, new Series(both[0], wave.samples().unit(), locator));
            signals.put(phasor.imaginary, new Series(both[1], wave.samples().unit(), locator));
        });

        double[] slips = BatchStatistics.missing(spans.size());
        for (int frame = 0; frame < spans.size(); frame++) {
            Span span = spans.get(frame);
            PhasorWindow window = new PhasorWindow(Arrays.stream(nanos, span.from(), span.to())
                    .mapToDouble(sample -> (sample - span.nanos()) / 1e9 * hz)
                    .toArray());
            for (Map.Entry<Phasor, double[][]> entry : parts.entrySet()) {
                Phasor phasor = entry.getKey();
                Wave wave = Objects.requireNonNull(waves.get(phasor));
                double turns = ((span.nanos() - origin) / 1e9 + wave.skew()) * hz;
                Complex value = window.phasor(wave.samples().values(), span.from())
                        .multiply(ComplexUtils.polar2Complex(gain(phasor, wave, context), -2 * Math.PI * (turns % 1)));
                entry.getValue()[0][frame] = value.getReal();
                entry.getValue()[1][frame] = value.getImaginary();
                if (phasor.isVoltage() && isSinusoid(wave, span, window)) {
                    slips[frame] = window.slip(wave.samples().values(), span.from());
                }
            }
        }
        double slip = BatchStatistics.median(Arrays.stream(slips));
        if (Math.abs(slip) > LARGEST_SLIP) {
            throw IngestException.inBody(
                    "nameplate-mismatch",
                    "base.hz",
                    "the voltage's frequency is about %s Hz, but `base.hz` is %s"
                            .formatted(Math.round(hz * (1 + slip)), BatchStatistics.rounded(hz)));
        }
        context.warn(
                "phasors-estimated",
                "%s samples of waveforms became %s frames at %s a second, each from the two cycles round it."
                        .formatted(nanos.length, spans.size(), BatchStatistics.rounded(rate)));
        Timestamp.Form form = timeline.stamps().apply(0).form();
        Timestamp[] times =
                spans.stream().map(span -> Timestamp.of(span.nanos(), form)).toArray(Timestamp[]::new);
        return new Readings(times, frame -> timeline.locator().place(middles[frame]), signals);
    }

    private static void reportUnused(Timeline timeline, BitSet envelope, double hz, ReadContext context) {
        long[] nanos = timeline.nanos();
        int[] unused = IntStream.range(0, nanos.length)
                .filter(k -> envelope.get(k)
                        || (k > 0 && k < nanos.length - 1 && pauses(nanos, k, hz) && pauses(nanos, k + 1, hz)))
                .toArray();
        if (unused.length > 0) {
            context.warn(
                    "segment-skipped",
                    "%s samples, from %s on, are not a waveform and gave no frames: their segment holds RMS or peak values, or has fewer than four samples a cycle."
                            .formatted(unused.length, timeline.locator().place(unused[0])));
        }
    }

    private static boolean pauses(long[] nanos, int sample, double hz) {
        return nanos[sample] - nanos[sample - 1] > LONGEST_PAUSE / hz * 1e9;
    }

    /** The noise of a dead bus has no frequency. */
    private static boolean isSinusoid(Wave wave, Span span, PhasorWindow window) {
        double[] samples = wave.samples().values();
        double peak = Arrays.stream(samples, span.from(), span.to())
                .map(Math::abs)
                .max()
                .orElse(0);
        return window.phasor(samples, span.from()).norm() > 0.85 * peak;
    }

    /** A waveform in per unit peaks at 1, as simulators write it; one in volts or amperes peaks at √2 of its RMS. */
    private static double gain(Phasor phasor, Wave wave, ReadContext context) {
        StatedUnit stated = wave.samples().unit();
        Units units = context.source().units();
        boolean perUnit = stated != null
                ? stated.quantity() == StatedUnit.Quantity.PER_UNIT
                : phasor.isVoltage() ? units.voltage() == Units.Voltage.PU : units.current() == Units.Current.PU;
        return perUnit ? 1 : Math.sqrt(0.5);
    }

    /** The frames whose windows lie wholly in an unbroken run of samples. */
    private static List<Span> spans(
            Timeline timeline, BitSet envelope, long origin, double hz, double rate, IngestLimits limits) {
        long[] nanos = timeline.nanos();
        long half = Math.round(PhasorWindow.CYCLES / hz * 1e9);
        List<Span> spans = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= nanos.length; end++) {
            if (end < nanos.length && nanos[end] < nanos[end - 1]) {
                throw timeline.locator()
                        .refuse(
                                "invalid-timestamp",
                                end,
                                "goes back in time; the samples of a waveform must be in order");
            }
            if (end < nanos.length && !pauses(nanos, end, hz) && !envelope.get(end) && !envelope.get(end - 1)) {
                continue;
            }
            int from = start;
            int to = start;
            for (long frame = (long) Math.ceil((nanos[start] + half - origin) / 1e9 * rate - 1e-6); ; frame++) {
                long instant = origin + Math.round(frame / rate * 1e9);
                if (instant + half > nanos[end - 1] + 1) {
                    break;
                }
                while (from < end && nanos[from] <= instant - half) {
                    from++;
                }
                while (to < end && nanos[to] < instant + half) {
                    to++;
                }
                limits.requireFrames(spans.size() + 1L);
                if (to - from >= 2 * PhasorWindow.CYCLES / LONGEST_PAUSE - 1) {
                    spans.add(new Span(instant, from, to));
                }
            }
            start = end;
        }
        if (spans.isEmpty()) {
            throw IngestException.inFile(
                    "waveform-too-short",
                    "real numbers under `va`, `ia` and the like are a waveform, and a frame needs two whole cycles of it at four or more samples a cycle, which this file does not have. If the columns are magnitudes, map them to `va_mag` and so on");
        }
        return spans;
    }
}
