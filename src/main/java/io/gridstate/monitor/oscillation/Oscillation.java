package io.gridstate.monitor.oscillation;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One mode, as one device's terminals show it.
 *
 * @param frequency in Hz
 * @param dampingRatio 0.05 is 5 %; negative if the swing grows
 * @param sustained whether it neither dies away nor grows, as a forced oscillation or a limit cycle
 * @param share its part of the signals' swings and noise together
 * @param amplitudes the peak values by signal; in a ringdown, at its start
 * @param flow null for a device without a phasor terminal
 * @param forcing present for a sustained mode at a phasor terminal
 */
public record Oscillation(
        double frequency,
        double frequencyStd,
        double dampingRatio,
        double dampingRatioStd,
        boolean sustained,
        double share,
        Map<String, Double> amplitudes,
        @Nullable EnergyFlow flow,
        @Nullable Forcing forcing) {}
