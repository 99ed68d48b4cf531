package io.gridstate.monitor.event;

import static io.gridstate.monitor.sample.Evidence.text;

import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;
import java.util.Arrays;

/** Active or reactive power that swings at one frequency, cycle after cycle, without dying away. */
final class SustainedOscillation extends Detector {
    /** The bands' centres in Hz. Between them they cover 0.1 Hz to a third of the frame rate, or 30 Hz. */
    private static final double[] CENTRES = {0.16, 0.4, 1, 2.5, 6.3, 18};

    /** Filtered noise keeps step for a few cycles now and then, and the more often the faster the band. */
    private static final int CYCLES = 8;

    private static final double SECONDS = 5;

    /**
     * A swing that was there from the first frame is its own ambient level, and only its steadiness tells it from a mode
     * that random loads keep in motion.
     */
    private static final int FAINT_CYCLES = 64;

    /** Those of the active power, then those of the reactive power. */
    private Band[] bands = new Band[2 * CENTRES.length];

    private boolean started;
    private double active;
    private double reactive;
    private double frequency;
    private double amplitude;
    private boolean inReactive;

    SustainedOscillation() {
        Arrays.setAll(bands, k -> new Band(CENTRES[k % CENTRES.length]));
    }

    @Override
    public void observe(Sample s, EventLog log) {
        boolean sound = s.isUsable() && !s.isRejected();
        if (sound) {
            active = s.activePower();
            reactive = s.reactivePower();
        }
        // Slipping poles swing the power too, but that is another event.
        boolean restart = !started || s.h > 1 || log.isOngoing(EventKind.LOSS_OF_SYNCHRONISM);
        started |= sound;
        for (int k = 0; k < bands.length; k++) {
            double value = k < CENTRES.length ? active : reactive;
            if (restart) {
                bands[k].reset(value);
            } else if (bands[k].step(value, s.h, s.t)) {
                weigh(bands[k], k >= CENTRES.length, s, log);
            }
        }
        endAfter(Math.max(SECONDS, CYCLES / frequency), s, log);
    }

    private void weigh(Band band, boolean isReactive, Sample s, EventLog log) {
        Timestamp since = band.since();
        boolean sustained = lasts(band.notableCycles(), band.period(), 1)
                || lasts(band.cycles(), band.period(), (double) FAINT_CYCLES / CYCLES);
        // Noise breaks a weak oscillation's run from time to time; a short run at its frequency shows that it goes on.
        boolean goesOn = isRaised()
                && band.cycles() >= 4
                && band.amplitude(s.h) > Math.min(Band.LARGE, amplitude / 2)
                && Math.abs(band.period() * frequency - 1) < 0.05;
        if (since == null || !(sustained || goesOn)) {
            return;
        }
        if (sustained && (!isRaised() || band.amplitude(s.h) > amplitude)) {
            frequency = 1 / band.period();
            amplitude = band.amplitude(s.h);
            inReactive = isReactive;
        }
        mark(since, s.t);
        raise(EventKind.SUSTAINED_OSCILLATION, s, log);
    }

    private static boolean lasts(int cycles, double period, double times) {
        return cycles >= times * CYCLES && cycles * period >= times * SECONDS;
    }

    @Override
    String message(MonitorSettings settings) {
        String signal = !settings.phasor ? "output" : inReactive ? "reactive power" : "active power";
        return "The %s swings by ±%s pu at %s Hz without dying away."
                .formatted(signal, text(amplitude), text(frequency));
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence()
                .with("frequency", frequency)
                .with("amplitude", amplitude)
                .with("reactive", inReactive ? 1 : 0);
    }

    @Override
    public SustainedOscillation copy() {
        SustainedOscillation copy = (SustainedOscillation) shallowCopy();
        copy.bands = new Band[bands.length];
        Arrays.setAll(copy.bands, k -> bands[k].copy());
        return copy;
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "oscillation");
        for (int k = 0; k < bands.length; k++) {
            bands[k].exchange(archive.part("band" + k));
        }
        started = archive.flag("started", started);
        active = archive.number("active", active);
        reactive = archive.number("reactive", reactive);
        frequency = archive.number("frequency", frequency);
        amplitude = archive.number("amplitude", amplitude);
        inReactive = archive.flag("inReactive", inReactive);
    }
}
