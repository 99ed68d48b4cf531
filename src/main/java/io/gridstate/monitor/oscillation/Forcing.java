package io.gridstate.monitor.oscillation;

import io.gridstate.device.DeviceSchema;
import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.monitor.oscillation.LinearDevice.Power;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * The part of a device's swing that it makes itself. Its linearized model says how its power answers the measured
 * voltage at one frequency; the {@link ResidualForcing} is an injection of its own. Unlike the {@link EnergyFlow}, this holds in
 * a network with losses, but it needs a model that is about right.
 *
 * @param present whether it is both well above the noise and more than errors in the parameters would leave
 * @param amplitude of the swing that is left over, in per unit, less the noise
 * @param share that amplitude over the whole swing's
 * @param entry for a machine whose field voltage and mechanical power are estimated, where a forcing is present
 */
public record Forcing(
        boolean present,
        double amplitude,
        double share,
        @Nullable MachineEntry entry) {
    private static final double ABOVE_NOISE = 4;
    private static final double ABOVE_MODEL_ERROR = 0.1;

    /** No grid gives way so much that less reactive power than this moves its voltage by 1 pu. */
    private static final double GRID_STIFFNESS = 0.5;

    /** No governor answers the frequency with more gain than a droop of 2 % and no lag. */
    private static final double GOVERNOR_GAIN = 50;

    /** Empty if the model cannot rest at the stretch's mean power. */
    static Optional<Forcing> of(EstimatorSettings settings, Series series, double hz, EnergyFlow flow) {
        try {
            return Optional.of(measure(settings, series, hz, flow)).filter(found -> Double.isFinite(found.share));
        } catch (MathRuntimeException noRest) {
            return Optional.empty();
        }
    }

    private static Forcing measure(EstimatorSettings settings, Series series, double hz, EnergyFlow flow) {
        LinearDevice device = new LinearDevice(settings, series);
        Segments segments = Segments.longest(series, hz);
        ResidualForcing left = new ResidualForcing(device, series, segments);
        // Just outside the window's main lobe there is the same noise, and no forcing.
        double noise = DoubleStream.of(-3.5, -2.2, 2.2, 3.5)
                .filter(bins -> hz + bins * segments.binHz() > hz / 4)
                .map(bins -> new ResidualForcing(device, series, segments.shifted(bins)).power())
                .average()
                .orElseThrow();
        double[] swings = Arrays.stream(series.channels())
                .mapToDouble(segments::amplitude)
                .toArray();
        double amplitude = Math.sqrt(Math.max(0, left.power() - noise));
        double share = amplitude / Math.sqrt(ExponentialFit.dot(swings, swings) + Double.MIN_NORMAL);
        boolean present = left.power() > ABOVE_NOISE * noise && share > ABOVE_MODEL_ERROR;

        DeviceSchema schema = settings.device().schema();
        int field = driven(schema, "e_fd");
        int shaft = driven(schema, "p_m");
        if (!present || field < 0 || shaft < 0) {
            return new Forcing(present, amplitude, share, null);
        }
        // The regulators' plain answer to the grid is left over too, so it takes a sign that they do more than answer.
        Power toShaft = device.answerTo(shaft, segments.omega());
        MachineEntry entry = MachineEntry.of(
                left.power(),
                noise,
                left.explainedBy(device.answerTo(field, segments.omega())),
                left.explainedBy(toShaft));
        double frequencySwing = swings[Series.ANGLE] * hz / settings.hz();
        boolean ownDoing = flow.role() == EnergyFlow.Role.SOURCE
                || (entry.path() == MachineEntry.Path.GOVERNOR
                        ? left.amplitudeOf(toShaft) > GOVERNOR_GAIN * frequencySwing
                        : pushesVoltage(series, segments));
        return new Forcing(ownDoing, amplitude, share, ownDoing ? entry : null);
    }

    /** A regulator that only answers lowers the reactive power as the voltage rises. */
    private static boolean pushesVoltage(Series series, Segments segments) {
        double[] voltage = series.channels()[Series.VOLTAGE];
        return StatUtils.mean(segments.product(series.channels()[Series.Q], voltage))
                > GRID_STIFFNESS * StatUtils.mean(segments.product(voltage, voltage));
    }

    private static int driven(DeviceSchema schema, String name) {
        return Arrays.stream(schema.drivenStates())
                .filter(state -> schema.stateNames().get(state).equals(name))
                .findFirst()
                .orElse(-1);
    }
}
