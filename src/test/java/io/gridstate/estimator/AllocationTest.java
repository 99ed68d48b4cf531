package io.gridstate.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.gridstate.estimator.factory.Estimators;
import io.gridstate.linalg.Matrix;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
    /** An estimate of fifteen states with its innovation, and the records that carry a frame in and out. */
    private static final int RESULT_BYTES = 2 * (16 + 15 * 8) + 2 * (16 + 2 * 8) + 160;

    @ParameterizedTest
    @ValueSource(strings = {"gfm-sa-ukf-30", "gfl-sa-ukf-60"})
    void aStepAllocatesNothingButItsResult(String name) {
        assumeTrue(
                Matrix.kernels().equals("scalar"),
                "Vectors are objects until the JIT compiler has run; see the benchmark");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        ReferenceCase reference = ReferenceCase.load("oracle/" + name);
        Estimator estimator = Estimators.of(reference.settings().build());
        EstimatorState state = estimator.newState();
        int warm = 5;
        long before = 0;
        for (int k = 0; k < reference.frames(); k++) {
            before = k == warm ? threads.getCurrentThreadAllocatedBytes() : before;
            reference.step(estimator, state, k, false);
        }
        long perStep = (threads.getCurrentThreadAllocatedBytes() - before) / (reference.frames() - warm);
        assertThat(perStep).isBetween(200L, (long) RESULT_BYTES);
    }
}
