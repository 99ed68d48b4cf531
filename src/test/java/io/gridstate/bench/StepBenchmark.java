package io.gridstate.bench;

import io.gridstate.estimator.Estimate;
import io.gridstate.estimator.Estimator;
import io.gridstate.estimator.EstimatorState;
import io.gridstate.estimator.Method;
import io.gridstate.estimator.ReferenceCase;
import io.gridstate.filter.PlainSaUkf;
import java.util.concurrent.TimeUnit;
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

/** The mean cost of one frame, over a recording of the 39-bus fault that is replayed again and again. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
@State(Scope.Thread)
public class StepBenchmark {
    @Param({"gfm-sa-ukf-30", "gfl-sa-ukf-60"})
    public String recording;

    private ReferenceCase frames;
    private int next;

    @Setup
    public void load() {
        frames = ReferenceCase.load("oracle/" + recording);
    }

    @State(Scope.Thread)
    public static class Product {
        @Param({"sa-ukf", "be-ukf"})
        public String method;

        Estimator estimator;
        EstimatorState first;
        EstimatorState state;

        @Setup
        public void start(StepBenchmark benchmark) {
            estimator = Estimator.of(benchmark
                    .frames
                    .settings()
                    .method(Method.of(method).orElseThrow())
                    .build());
            first = estimator.newState();
            benchmark.frames.step(estimator, first, 0, false);
        }
    }

    @State(Scope.Thread)
    public static class Baseline {
        PlainSaUkf filter;
    }

    @Benchmark
    public Estimate gridstate(Product product) {
        if (advance()) {
            product.state = product.first.copy();
        }
        return frames.step(product.estimator, product.state, next, false);
    }

    @Benchmark
    public double plainHipparchus(Baseline baseline) {
        if (advance()) {
            baseline.filter = frames.plainFilter();
        }
        return frames.step(baseline.filter, next);
    }

    /** Moves to the next frame, and says whether the recording begins again. */
    private boolean advance() {
        next = next % (frames.frames() - 1) + 1;
        return next == 1;
    }
}
