package io.gridstate.monitor;

import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.event.Detector;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.event.DisturbanceClassifier;
import io.gridstate.monitor.event.EventKind;
import io.gridstate.monitor.event.EventLog;
import io.gridstate.monitor.event.FrequencyExcursion;
import io.gridstate.monitor.event.StoppedFrames;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Watches one session's frames and estimates. Its size is bounded, and but for {@link #noteSilence} what it says
 * depends on the frames alone, not on how they were split into batches. For one thread at a time.
 */
public final class Monitor {
    /** All that a monitor remembers, as plain data with finite numbers. */
    public record Saved(Map<String, double[]> numbers, Map<String, Timestamp> times, List<DeviceEvent> events) {}

    private final Sample sample;
    private final DisturbanceClassifier classifier;
    private final Consistency consistency;
    private final EventLog log;

    private final Detector[] detectors;

    /** Only for a whole recording. It is neither copied nor saved. */
    private @Nullable RecordingReview review;

    private Monitor(
            Sample sample,
            DisturbanceClassifier classifier,
            Consistency consistency,
            EventLog log,
            Detector[] detectors) {
        this.sample = sample;
        this.classifier = classifier;
        this.consistency = consistency;
        this.log = log;
        this.detectors = detectors;
    }

    public static Monitor of(Estimator estimator) {
        return start(MonitorSettings.of(estimator), List.of());
    }

    /** One whose health judges all the frames that it has seen, and not only the latest. */
    public static Monitor forRecording(Estimator estimator) {
        Monitor monitor = of(estimator);
        monitor.review = new RecordingReview(monitor.sample.settings);
        return monitor;
    }

    /**
     * The monitor that {@link #save} described.
     *
     * @throws IllegalArgumentException if what was saved does not fit this estimator
     */
    public static Monitor restore(Estimator estimator, Saved saved) {
        Monitor monitor = start(MonitorSettings.of(estimator), saved.events());
        monitor.exchange(Archive.reading(saved.numbers(), saved.times()));
        return monitor;
    }

    private static Monitor start(MonitorSettings settings, List<DeviceEvent> events) {
        return new Monitor(
                new Sample(settings),
                new DisturbanceClassifier(settings),
                new Consistency(settings),
                new EventLog(events),
                Detector.all(settings));
    }

    public Monitor copy() {
        Detector[] copies = new Detector[detectors.length];
        for (int k = 0; k < copies.length; k++) {
            copies[k] = detectors[k].copy();
        }
        return new Monitor(sample.copy(), classifier.copy(), consistency.copy(), log.copy(), copies);
    }

    public Saved save() {
        Saved saved = new Saved(new LinkedHashMap<>(), new LinkedHashMap<>(), log.after(0));
        exchange(Archive.writing(saved.numbers(), saved.times()));
        return saved;
    }

    /** Takes the arguments of {@link Estimator#step} and its result, and says whether a program may act on that. No array is kept. */
    public boolean observe(Timestamp t, double h, double[] inputs, double[] outputs, double[] setPoints, Estimate e) {
        sample.begin(t, h, inputs, outputs, setPoints, e);
        StoppedFrames.observe(sample, log);
        classifier.observe(sample, log);
        for (Detector detector : detectors) {
            detector.observe(sample, log);
        }
        consistency.observe(sample);
        if (review != null) {
            review.observe(sample, log, consistency);
        }
        boolean usable = consistency.isUsable(sample, log);
        sample.end();
        return usable;
    }

    /** Notes that the next frame is overdue by the wall clock. */
    public void noteSilence(Timestamp lastFrame) {
        StoppedFrames.raise(lastFrame, log);
    }

    public boolean hasStopped() {
        return log.isOngoing(EventKind.FRAMES_STOPPED);
    }

    public Reading reading() {
        double[] x = sample.lastUsable();
        if (!sample.settings.phasor || (x[0] == 0 && x[1] == 0) || hasStopped() || log.isSensorOut()) {
            return new Reading(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        }
        double frequency = Arrays.stream(detectors)
                .filter(FrequencyExcursion.class::isInstance)
                .mapToDouble(detector -> ((FrequencyExcursion) detector).frequency(sample.settings))
                .sum();
        return new Reading(Math.hypot(x[0], x[1]), x[0] * x[2] + x[1] * x[3], x[1] * x[2] - x[0] * x[3], frequency);
    }

    /** The events that were raised or ended since the last call, however many. Only then is the log cut to size. */
    public List<DeviceEvent> endBatch() {
        return log.takeNews();
    }

    /** The events still held whose latest publication came after this one, in the order of their ids. */
    public List<DeviceEvent> eventsAfter(long revision) {
        return log.after(revision);
    }

    /** How many events there have been. */
    public long raised() {
        return log.raised();
    }

    /** The number of the latest publication; 0 before the first. */
    public long revision() {
        return log.revision();
    }

    /** Events last published up to this revision may have been dropped from the log. */
    public long droppedThrough() {
        return log.droppedThrough();
    }

    public Health health() {
        return review == null ? consistency.health(log) : review.health(log, consistency);
    }

    private void exchange(Archive archive) {
        sample.exchange(archive.part("sample"));
        classifier.exchange(archive.part("upsets"));
        consistency.exchange(archive.part("consistency"));
        log.exchange(archive.part("log"));
        for (Detector detector : detectors) {
            detector.exchange(archive);
        }
    }
}
