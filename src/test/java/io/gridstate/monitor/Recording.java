package io.gridstate.monitor;

import io.gridstate.device.DeviceType;
import io.gridstate.device.GridFollowing;
import io.gridstate.estimator.CovarianceSetting;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.Status;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.monitor.event.DeviceEvent;
import io.gridstate.monitor.oscillation.OscillationAnalysis;
import io.gridstate.study.Meter;
import io.gridstate.study.Scenario;
import io.gridstate.study.Signals;
import io.gridstate.study.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One device's measured frames, which a test may spoil, and the session that a user would open for them. */
public final class Recording {
    public final EstimatorSettings.Builder settings;
    final List<Timestamp> times = new ArrayList<>();

    /** The inputs and then the outputs of each frame. */
    final List<double[]> frames = new ArrayList<>();

    public Recording(DeviceType type, double noise) {
        var variance = new CovarianceSetting.Scalar(noise * noise);
        settings = EstimatorSettings.of(type).inputNoise(variance).outputNoise(variance);
    }

    public static Recording of(Trace truth, Meter meter, long seed) {
        Recording recording = new Recording(estimatedAs(truth), meter.noise());
        Signals signals = meter.measure(truth, seed);
        for (int k = 0; k < truth.times().length; k++) {
            recording.add(
                    truth.times()[k],
                    DoubleStream.concat(Arrays.stream(signals.inputs()[k]), Arrays.stream(signals.outputs()[k]))
                            .toArray());
        }
        return recording;
    }

    /** The device stays where it began, and only the noise moves. */
    static Recording still(Trace truth, double seconds, double noise, long seed) {
        Recording recording = new Recording(estimatedAs(truth), noise);
        Random random = Grids.random(seed, truth.name() + noise);
        double[] rest = of(truth, new Meter(0, false), seed).frames.get(0);
        for (double t : Scenario.frames(0, Grids.RATE, seconds)) {
            recording.add(
                    t,
                    Arrays.stream(rest)
                            .map(value -> value + noise * random.nextGaussian())
                            .toArray());
        }
        return recording;
    }

    private static DeviceType estimatedAs(Trace truth) {
        return truth.type() instanceof SteeredMachine
                ? SteeredMachine.ESTIMATED_AS
                : truth.type() instanceof CeasingInverter ? new GridFollowing() : truth.type();
    }

    static double seconds(Timestamp t) {
        return t.nanos() / 1e9;
    }

    public void add(double t, double... frame) {
        times.add(new Timestamp(Math.round(t * 1e9), Timestamp.Form.SECONDS, Double.toString(t)));
        frames.add(frame);
    }

    Recording under(Method method) {
        settings.method(method);
        return this;
    }

    /** The first frame at or after t. */
    int frameAt(double t) {
        return IntStream.range(0, times.size())
                .filter(k -> seconds(times.get(k)) >= t - 1e-6)
                .findFirst()
                .orElse(times.size());
    }

    /** Changes the frames from {@code from} up to but not including {@code to}. */
    Recording spoil(double from, double to, Consumer<double[]> change) {
        frames.subList(frameAt(from), frameAt(to)).forEach(change);
        return this;
    }

    Recording without(double from, double to) {
        int first = frameAt(from);
        int last = frameAt(to);
        frames.subList(first, last).clear();
        times.subList(first, last).clear();
        return this;
    }

    Estimator estimator() {
        return Estimators.of(settings.build());
    }

    public OscillationAnalysis.Signals signals() {
        return new OscillationAnalysis.Signals(estimator(), times, frames);
    }

    /** A monitor that has seen it all. It has not been told that the batch is over, so it holds every event. */
    Monitor watched() {
        Estimator estimator = estimator();
        Monitor monitor = Monitor.of(estimator);
        feed(estimator, estimator.newState(), monitor, 0, frames.size());
        return monitor;
    }

    public List<DeviceEvent> events() {
        return watched().endBatch();
    }

    /** Returns the status of each frame. */
    List<Status> feed(Estimator estimator, EstimatorState state, Monitor monitor, int from, int to) {
        List<Status> statuses = new ArrayList<>();
        var schema = estimator.settings().device().schema();
        double[] unsent = new double[schema.setPoints().size()];
        Arrays.fill(unsent, Double.NaN);
        for (int k = from; k < to; k++) {
            double[] frame = frames.get(k);
            double[] inputs = Arrays.copyOf(frame, schema.inputs().size());
            double[] outputs = Arrays.copyOfRange(frame, inputs.length, frame.length);
            double h = k == 0 ? 0 : times.get(k).secondsSince(times.get(k - 1));
            Estimate estimate = estimator.step(state, h, inputs, outputs, unsent, false);
            monitor.observe(times.get(k), h, inputs, outputs, unsent, estimate);
            statuses.add(estimate.status());
        }
        return statuses;
    }
}
