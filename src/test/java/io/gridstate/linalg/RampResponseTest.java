package io.gridstate.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RampResponseTest {
    /** Two first-order lags, dx/dt = a·(u − x), a slow one on the first input and a stiff one on the second. */
    @ParameterizedTest
    @CsvSource({"0.001, 1", "0.033, 2", "0.033, 8", "1, 8"})
    void matchesTheClosedFormForEachPart(double h, int parts) {
        double[] a = {3, 6000};
        RampResponse ramps = new RampResponse(2, 2, 8);
        Matrix gain = Matrix.of(new double[][] {{a[0], 0}, {0, a[1]}});
        Matrix dynamics = Matrix.of(new double[][] {{-a[0], 0}, {0, -a[1]}});
        assertThat(ramps.compute(dynamics, gain, h, parts)).isTrue();

        double part = h / parts;
        for (int age = 0; age < parts; age++) {
            for (int i = 0; i < 2; i++) {
                double lagAtTheTop = -Math.expm1(-a[i] * part) / (a[i] * part);
                double expected = 1 - lagAtTheTop * Math.exp(-a[i] * part * age);
                assertThat(ramps.parts().get(2 * age + i, i)).isCloseTo(expected, within(1e-12));
                assertThat(ramps.parts().get(2 * age + i, 1 - i)).isZero();
            }
        }
        assertThat(ramps.integral().get(0, 0)).isCloseTo(-Math.expm1(-a[0] * h) / a[0], within(1e-13));
    }
}
