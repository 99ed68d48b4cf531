package io.gridstate.estimator.stability;

import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.InvalidSettingException;
import io.gridstate.estimator.step.StateArrays;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;

/**
 * The modes of one device with its inputs held, as a filter's prediction holds them, and what they ask of RK4.
 *
 * @param modes the fastest first
 */
public record Stability(OperatingPoint point, List<Mode> modes) {
    /** See {@link OperatingPoint#of} for the defaults and refusals. */
    public static Stability of(EstimatorSettings settings, Map<String, Double> operatingPoint) {
        OperatingPoint point = OperatingPoint.of(settings, operatingPoint);
        double[][] jacobian = point.jacobian();
        if (!Arrays.stream(jacobian).allMatch(StateArrays::allPresent)) {
            throw noModes("the equations have no derivative");
        }
        try {
            return new Stability(
                    point, Mode.of(jacobian, settings.device().schema().stateNames()));
        } catch (MathRuntimeException unconverged) {
            throw noModes("the eigenvalues could not be found");
        }
    }

    /** One for each state. */
    public List<Complex> eigenvalues() {
        return modes.stream()
                .map(Mode::eigenvalue)
                .flatMap(value -> value.getImaginary() == 0 ? Stream.of(value) : Stream.of(value, value.conjugate()))
                .toList();
    }

    /** The fastest decay over the slowest, max |Re λ| / min |Re λ|, among the modes that decay, if any does. */
    public OptionalDouble stiffnessRatio() {
        DoubleSummaryStatistics decay = modes.stream()
                .mapToDouble(mode -> -mode.eigenvalue().getReal())
                .filter(rate -> rate > 0)
                .summaryStatistics();
        return decay.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(decay.getMax() / decay.getMin());
    }

    public double longestRk4Step() {
        return modes.stream().mapToDouble(Mode::longestRk4Step).min().orElseThrow();
    }

    /** The lowest whole number of frames a second at which RK4 is stable. */
    public long rk4MinFrameRate() {
        return Math.max(1, (long) Math.ceil(1 / longestRk4Step()));
    }

    /** The most that one step of RK4 multiplies any mode by. */
    public double rk4Growth(double frameRate) {
        return modes.stream()
                .mapToDouble(mode -> mode.rk4Growth(1 / frameRate))
                .max()
                .orElseThrow();
    }

    public boolean rk4IsStable(double frameRate) {
        return 1 / frameRate <= longestRk4Step();
    }

    private static InvalidSettingException noModes(String reason) {
        return new InvalidSettingException(
                "no-modes", "operatingPoint", reason + " at this `operatingPoint`; try one close by");
    }
}
