package io.gridstate.monitor.oscillation;

import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.Estimator;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.sample.MonitorSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The oscillations in one device's record.
 *
 * @param stretch null if there were too few frames
 * @param modes the strongest first
 */
public record OscillationAnalysis(@Nullable Stretch stretch, List<Oscillation> modes, List<Warning> warnings) {

    public enum Approach {
        /** Damped sinusoids are fitted to the signals. For the swings after a disturbance. */
        RINGDOWN,
        /** They are fitted to the autocorrelation. For a grid that random loads or a forcing keep in motion. */
        AMBIENT;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The frames that were analysed, and the slowest mode that they can show, in Hz. */
    public record Stretch(Approach approach, Timestamp from, Timestamp to, double frameRate, double lowest) {
        /** A faster oscillation appears folded below this. */
        public double nyquist() {
            return frameRate / 2;
        }
    }

    /** One device's frames in time order: the inputs and then the outputs of each, in per unit, NaN where missing. */
    public record Signals(Estimator estimator, List<Timestamp> times, List<double[]> measured) {
        Series series() {
            return Series.of(MonitorSettings.of(estimator), times, measured);
        }
    }

    static final int FEWEST_FRAMES = 30;

    /** An autocorrelation from fewer seconds than this says nothing. */
    static final double SHORTEST_AMBIENT = 15;

    static final double UNDAMPED = 0.01;
    private static final List<String> PHASOR_CHANNELS = List.of("p", "q", "v_mag", "v_ang");

    /**
     * Chooses a stretch of the record, and finds its modes.
     *
     * @param asked null to let the record decide
     */
    public static OscillationAnalysis of(Signals signals, @Nullable Approach asked) {
        Series whole = signals.series();
        List<Warning> warnings = new ArrayList<>();
        if (whole.size() < FEWEST_FRAMES) {
            warnings.add(new Warning(
                    "too-few-frames",
                    "The analysis needs %s complete frames in a row, and has %s."
                            .formatted(FEWEST_FRAMES, whole.size())));
            return new OscillationAnalysis(null, List.of(), warnings);
        }
        List<Timestamp> times = signals.times();
        if (whole.seconds() < 0.9 * times.get(times.size() - 1).secondsSince(times.get(0))) {
            warnings.add(new Warning("record-has-gaps", "Only the longest stretch without a gap was looked at."));
        }
        Optional<Series> ringing = asked == Approach.AMBIENT
                ? Optional.empty()
                : Transient.in(whole).filter(part -> part.size() >= FEWEST_FRAMES);
        boolean ringdown =
                asked == null ? ringing.isPresent() || whole.seconds() < SHORTEST_AMBIENT : asked == Approach.RINGDOWN;
        Series series = ringdown ? ringing.orElseGet(() -> Transient.from(whole, 0, whole.size())) : whole;
        series = series.size() < FEWEST_FRAMES ? whole : series;
        if (ringing.isEmpty() && Transient.hasSwitching(series)) {
            warnings.add(new Warning(
                    "switching-in-record",
                    "The stretch holds a switching, which can pass for a mode or hide one. Choose one without."));
        } else if (ringing.isEmpty() && ringdown) {
            warnings.add(new Warning(
                    "no-disturbance",
                    "No disturbance was found to ring down from. If random loads drive these swings, the damping comes"
                            + " out too low; send some minutes of data."));
        }
        ModeFinder finder = new ModeFinder(series);
        Stretch stretch = new Stretch(
                ringdown ? Approach.RINGDOWN : Approach.AMBIENT,
                nearest(times, series.first()),
                nearest(times, series.first() + series.seconds() - series.step()),
                1 / series.step(),
                ModeFinder.lowest(series));
        return new OscillationAnalysis(
                stretch,
                describe(ringdown ? finder.ringdown() : finder.ambient(), series, !ringdown, signals.estimator()),
                warnings);
    }

    /** With these warnings before its own. */
    public OscillationAnalysis after(List<Warning> earlier) {
        return new OscillationAnalysis(
                stretch,
                modes,
                Stream.concat(earlier.stream(), warnings.stream()).toList());
    }

    private static List<Oscillation> describe(
            List<ModeFinder.Found> found, Series series, boolean ambient, Estimator estimator) {
        DeviceSchema schema = estimator.settings().device().schema();
        List<String> names = series.phasor() ? PHASOR_CHANNELS : DeviceSchema.names(schema.outputs());
        List<Oscillation> modes = new ArrayList<>();

        for (ModeFinder.Found mode : found) {
            boolean sustained = Math.abs(mode.damping()) + mode.dampingStd() < UNDAMPED;
            // A swing that grows takes up energy, so a flow out of the device is a source's all the more.
            boolean steady = ambient || sustained || mode.damping() < -2 * mode.dampingStd();
            EnergyFlow flow = series.phasor() ? EnergyFlow.of(series, mode.hz(), steady) : null;
            Forcing forcing = flow == null || !sustained
                    ? null
                    : new Suspect(estimator.settings(), series, mode.hz(), 1)
                            .forcing(List.of())
                            .orElse(null);
            boolean forced = forcing != null && forcing.present();
            Map<String, Double> amplitudes = new LinkedHashMap<>();
            for (int c = 0; c < names.size(); c++) {
                amplitudes.put(names.get(c), mode.amplitudes()[c]);
            }
            modes.add(new Oscillation(
                    mode.hz(),
                    mode.hzStd(),
                    mode.damping(),
                    mode.dampingStd(),
                    sustained,
                    mode.share(),
                    Collections.unmodifiableMap(amplitudes),
                    flow == null ? null : flow.beside(forced),
                    forcing));
        }
        return modes;
    }

    private static Timestamp nearest(List<Timestamp> times, double seconds) {
        return Collections.min(
                times, Comparator.comparingDouble(t -> Math.abs(t.secondsSince(times.get(0)) - seconds)));
    }
}
