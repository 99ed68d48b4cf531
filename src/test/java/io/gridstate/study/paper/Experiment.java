package io.gridstate.study.paper;

import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.stability.Stability;
import io.gridstate.study.Event;
import io.gridstate.study.Meter;
import io.gridstate.study.Scenario;
import io.gridstate.study.Trace;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;

/** One of the paper's devices under one disturbance, with the paper's noise and filter settings. */
final class Experiment {
    static final int SEEDS = 10;
    private static final double SECONDS = 3;
    private static final Event BOLTED_FAULT = new Event.Fault(21, 0.001, 0, 0.5, 0.1);

    static final Experiment SMIB = new Experiment("SMIB", Scenario.smib().withEvents(Scenario.PAPER_DIP), "G1");
    static final Experiment GFM = new Experiment("GFM", Scenario.ieee39().withEvents(Scenario.PAPER_FAULT), "G9");
    static final Experiment GFL = new Experiment("GFL", Scenario.ieee39().withEvents(Scenario.PAPER_FAULT), "G10");

    final String name;
    private final Scenario scenario;
    private final String device;

    /** The first frame's time, in frame intervals. */
    private final double shift;

    private final Map<Integer, Trace> traces = new ConcurrentHashMap<>();

    private Experiment(String name, Scenario scenario, String device) {
        this(name, scenario, device, 0);
    }

    private Experiment(String name, Scenario scenario, String device, double shift) {
        this.shift = shift;
        this.name = name;
        this.scenario = scenario;
        this.device = device;
    }

    /** The same under a fault of next to no impedance. */
    Experiment bolted() {
        return new Experiment(name, scenario.withEvents(BOLTED_FAULT), device);
    }

    /** The same with frames half an interval later, so that none meets a switching. */
    Experiment shifted() {
        return new Experiment(name, scenario, device, 0.5);
    }

    Trace trace(int rate) {
        return traces.computeIfAbsent(rate, r -> scenario.trace(device, Scenario.frames(shift / r, r, SECONDS)));
    }

    EstimatorSettings settings(Method method, int rate) {
        Trace trace = trace(rate);
        return EstimatorSettings.of(trace.type())
                .method(method)
                .parameters(trace.initialSetPoints())
                .initialState(trace.initialState())
                .build();
    }

    Trial trial(Method method, int rate, long seed) {
        return new Trial(settings(method, rate), trace(rate), Meter.PAPER.measure(trace(rate), seed));
    }

    Trials trials(Method method, int rate) {
        return trials(method, rate, SEEDS);
    }

    Trials trials(Method method, int rate, int seeds) {
        List<Trial> trials = LongStream.rangeClosed(1, seeds)
                .mapToObj(seed -> trial(method, rate, seed))
                .toList();
        return new Trials(trials);
    }

    /** At the type's default operating point. */
    Stability stability() {
        return Stability.of(EstimatorSettings.of(scenario.device(device).type()).build(), Map.of());
    }
}
