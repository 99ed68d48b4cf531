package io.gridstate.monitor.oscillation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.rank.Median;

/** Finds the part of a record in which the system rings freely. */
final class Transient {
    /** In seconds: the fast controls have settled this long after a switching, and little is left after the longest. */
    private static final double SETTLING = 0.25;

    private static final double LONGEST = 20;
    private static final double SHORTEST = 1.5;

    /** Switchings this close together, as a fault and its clearing are, belong to one disturbance. */
    private static final double TOGETHER = 1;

    private Transient() {}

    /** What follows the largest switching, or else the largest burst. Empty if the record is much the same throughout. */
    static Optional<Series> in(Series series) {
        double[] jumps = jumps(series);
        int frames = (int) Math.ceil(TOGETHER / series.step());
        int last = largest(jumps);
        if (jumps[last] == 0) {
            return burst(series).map(start -> from(series, start, series.size()));
        }
        int next = last + 1;
        for (; next < jumps.length && (jumps[next] == 0 || next - last <= frames); next++) {
            last = jumps[next] > 0 ? next : last;
        }
        int start = last + 1 + (int) Math.ceil(SETTLING / series.step());
        return (next - start) * series.step() < SHORTEST
                ? Optional.empty()
                : Optional.of(from(series, start, next + 1));
    }

    /** Whether anything in the record jumps. */
    static boolean hasSwitching(Series series) {
        return Arrays.stream(jumps(series)).anyMatch(jump -> jump > 0);
    }

    static Series from(Series series, int start, int end) {
        Series longest = series.slice(start, (int) Math.min(end, start + LONGEST / series.step()));
        // Once the swings are lost in what is always there, more data only brings more of that.
        double[] power = power(longest);
        if (power.length < 5) {
            return longest;
        }
        double floor = new Median().evaluate(Arrays.copyOfRange(power, power.length / 2, power.length));
        int blocks = 0;
        while (blocks < power.length && power[blocks] > 2.5 * floor) {
            blocks++;
        }
        return blocks == 0 ? longest : longest.slice(0, Math.min(longest.size(), (2 * blocks + 1) * block(series)));
    }

    /** The size of each step from one frame to the next that neither noise nor a swing accounts for. */
    private static double[] jumps(Series series) {
        double[] jumps = new double[series.size() - 1];
        int reach = (int) Math.max(5, Math.min(200, 0.5 / series.step()));
        for (double[] channel : series.steadyChannels()) {
            double[] steps = Series.differences(channel);
            double large = Math.max(0.01, 7 * new Median().evaluate(steps));
            for (int k = 0; k < steps.length; k++) {
                int from = Math.max(0, k - reach);
                int to = Math.min(steps.length, k + reach);
                if (steps[k] > large
                        && steps[k] > 5 * new Median().evaluate(Arrays.copyOfRange(steps, from, to))
                        && steps[k] > 3 * new Median().evaluate(Arrays.copyOfRange(steps, k, to))) {
                    jumps[k] = Math.max(jumps[k], steps[k]);
                }
            }
        }
        return jumps;
    }

    /** The frame at which the power of the swings peaks, if it is far from steady. */
    private static Optional<Integer> burst(Series series) {
        int block = block(series);
        double[] power = power(series);
        if (power.length < 3) {
            return Optional.empty();
        }
        int peak = largest(power);
        int third = power.length / 3;
        double early = Arrays.stream(power, 0, third).sum();
        double late = Arrays.stream(power, power.length - third, power.length).sum();
        if (power[peak] < 12 * new Median().evaluate(power) && early < 6 * late) {
            return Optional.empty();
        }
        // The burst began somewhere in its block, unless the record begins with it. One that ends the record is
        // growing.
        int start = peak == 0 ? 0 : peak * block + block / 2;
        return Optional.of((int) Math.max(0, Math.min(start, series.size() - LONGEST / 4 / series.step())));
    }

    /** Of the swings in each block. */
    private static double[] power(Series series) {
        int block = block(series);
        double[] power = new double[series.size() / block];
        for (double[] channel : series.steadyChannels()) {
            for (int b = 0; b < power.length; b++) {
                double[] swing = Series.detrended(Arrays.copyOfRange(channel, b * block, (b + 1) * block));
                power[b] += ExponentialFit.dot(swing, swing);
            }
        }
        return power;
    }

    /** The frames in two seconds. */
    private static int block(Series series) {
        return (int) Math.max(8, Math.min(1e6, Math.rint(2 / series.step())));
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce((a, b) -> values[b] > values[a] ? b : a)
                .orElseThrow();
    }
}
