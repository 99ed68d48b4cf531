package io.gridstate.monitor.oscillation.forcing;

import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.monitor.oscillation.forcing.LinearDevice.Answer;
import io.gridstate.monitor.oscillation.forcing.UncertainDevice.Equations;
import java.util.List;
import java.util.function.Function;
import org.hipparchus.complex.Complex;

/**
 * How far a device must be from what its session says, for its swing to be nothing but an answer to its voltage. Each
 * distance is a squared Mahalanobis distance over the deviations of an {@link UncertainDevice} and the residual that is
 * left, so that what a wrong parameter or an unmodelled regulator can explain counts for little.
 */
public final class UnforcedFit {
    private final SpectralLine line;
    private final List<UncertainDevice> variants;
    private final List<Complex[]> errors;

    /** @param line on the device's side of the settings' transformer, if they have one */
    public UnforcedFit(EstimatorSettings settings, SpectralLine line) {
        this.line = line;
        variants = UncertainDevice.variants(settings, line);
        errors = ResidualForcing.errors(line);
    }

    /**
     * The least change in the four signals that would make the model fit as it stands, in per unit, less the noise.
     *
     * @throws org.hipparchus.exception.MathRuntimeException if the model cannot rest at the mean power
     */
    public double residual() {
        UncertainDevice device = variants.get(0);
        Equations equations = device.at(new double[device.deviations()]);
        double noise = line.beside().stream()
                .mapToDouble(other -> ResidualForcing.leastChangeSquared(equations, other))
                .average()
                .orElse(0);
        return Math.sqrt(Math.max(0, ResidualForcing.leastChangeSquared(equations, line.amplitudes()) - noise));
    }

    public boolean isMachine() {
        return variants.get(0).isMachine();
    }

    /** NaN if the model cannot rest at the mean power. */
    public double distance() {
        return nearest(equations -> new ResidualForcing(equations, line, errors).whitened());
    }

    /** The distance if a machine's field voltage may be forced at will. */
    public double distanceWithForcedExciter() {
        return distanceWithForced(Equations::toField);
    }

    /** The same for its mechanical power. */
    public double distanceWithForcedGovernor() {
        return distanceWithForced(Equations::toShaft);
    }

    private double distanceWithForced(Function<Equations, Answer> input) {
        return nearest(
                equations -> new ResidualForcing(equations, line, errors).whitenedBeyond(input.apply(equations)));
    }

    private double nearest(Function<Equations, double[]> residuals) {
        return variants.stream()
                .mapToDouble(device ->
                        PosteriorMode.cost(deviations -> residuals.apply(device.at(deviations)), device.deviations()))
                .min()
                .orElseThrow();
    }
}
