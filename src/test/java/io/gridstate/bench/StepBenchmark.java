package io.gridstate.bench;

import io.gridstate.accuracy.Trial;
import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.Method;
import io.gridstate.filter.PlainSaUkf;
import io.gridstate.study.Meter;
import io.gridstate.study.Scenario;
import io.gridstate.study.Trace;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The mean cost of one frame at 60 fps, over a simulated recording that is replayed again and again. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
@State(Scope.Thread)
public class StepBenchmark {
    @Param({"gfm", "gfl"})
    public String device;

    /** Ten seconds at rest, or the paper's three seconds around a fault. */
    @Param({"quiet", "fault"})
    public String recording;

    private Trial trial;
    private Frame[] frames;
    private int next;

    @Setup
    public void simulate() {
        boolean fault = recording.equals("fault");
        Scenario scenario = fault ? Scenario.ieee39().withEvents(Scenario.PAPER_FAULT) : Scenario.ieee39();
        Trace truth =
                scenario.run(Scenario.frames(0.4 / 60, 60, fault ? 3 : 10)).trace(device.equals("gfm") ? "G9" : "G10");
        var settings = EstimatorSettings.of(truth.type())
                .parameters(truth.initialSetPoints())
                .initialState(truth.initialState());
        trial = new Trial(recording, truth, Meter.PAPER.measure(truth, 1), settings);
        frames = IntStream.range(0, trial.frames()).mapToObj(trial::frame).toArray(Frame[]::new);
    }

    @State(Scope.Thread)
    public static class Product {
        @Param({"sa-ukf", "adaptive-sa-ukf", "be-ukf"})
        public String method;

        Estimator estimator;
        EstimatorState first;
        EstimatorState state;

        @Setup
        public void start(StepBenchmark benchmark) {
            estimator = benchmark.trial.estimator(Method.of(method).orElseThrow());
            first = estimator.newState();
            step(first, benchmark.frames[0]);
        }

        Estimate step(EstimatorState from, Frame frame) {
            return estimator.step(from, frame.h(), frame.inputs(), frame.outputs(), frame.setPoints(), false);
        }
    }

    @State(Scope.Thread)
    public static class Baseline {
        EstimatorSettings settings;
        PlainSaUkf filter;

        @Setup
        public void start(StepBenchmark benchmark) {
            settings = benchmark.trial.settings().method(Method.SA_UKF).build();
        }
    }

    @Benchmark
    public Estimate gridstate(Product product) {
        if (advance()) {
            product.state = product.first.copy();
        }
        return product.step(product.state, frames[next]);
    }

    @Benchmark
    public double plainHipparchus(Baseline baseline) {
        if (advance()) {
            baseline.filter = PlainSaUkf.of(baseline.settings);
        }
        baseline.filter.predict(frames[next - 1].inputs(), frames[next].h());
        return baseline.filter.correct(frames[next].inputs(), frames[next].outputs());
    }

    /** Moves to the next frame, and says whether the recording begins again. */
    private boolean advance() {
        next = next % (frames.length - 1) + 1;
        return next == 1;
    }
}
