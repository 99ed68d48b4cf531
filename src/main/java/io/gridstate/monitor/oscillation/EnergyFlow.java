package io.gridstate.monitor.oscillation;

import java.util.Arrays;
import java.util.Locale;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.StatUtils;

/**
 * The dissipating energy flow at one frequency: the mean of ΔP·dθ/dt + ΔQ·d(ln V)/dt. With the current counted out of
 * the device, a positive flow feeds the oscillation. It needs no model, but assumes a network without losses: where
 * resistive loads see the voltage swing they pass for sources, and a forced device can then show a negative flow.
 *
 * @param rate in per unit of power times rad/s
 * @param std NaN if the stretch holds too few cycles to tell
 */
public record EnergyFlow(double rate, double std, Role role) {
    public enum Role {
        SOURCE,
        SINK,
        /** The flow is lost in the noise, the oscillation is not steady, or a {@link Forcing} says otherwise. */
        UNDETERMINED;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** @param steady false for a swing that dies away, when a device also gives back the energy that it had stored */
    static EnergyFlow of(Series series, double hz, boolean steady) {
        Segments segments = Segments.of(series, hz);
        double[][] channels = series.channels();
        double[] logVoltage = Arrays.stream(channels[Series.VOLTAGE])
                .map(v -> Math.log(Math.max(v, 0.01)))
                .toArray();
        double[] flows = segments.work(channels[Series.P], channels[Series.ANGLE]);
        double[] reactive = segments.work(channels[Series.Q], logVoltage);
        Arrays.setAll(flows, k -> flows[k] + reactive[k]);
        double rate = StatUtils.mean(flows);
        double std = Segments.standardError(flows);
        boolean clear = steady
                && !Double.isNaN(std)
                && Math.abs(rate) > std * new TDistribution(flows.length - 1).inverseCumulativeProbability(0.995);
        return new EnergyFlow(rate, std, !clear ? Role.UNDETERMINED : rate > 0 ? Role.SOURCE : Role.SINK);
    }

    /** A device that is seen to force the oscillation is not called a sink. */
    EnergyFlow beside(boolean forced) {
        return forced && role == Role.SINK ? new EnergyFlow(rate, std, Role.UNDETERMINED) : this;
    }
}
