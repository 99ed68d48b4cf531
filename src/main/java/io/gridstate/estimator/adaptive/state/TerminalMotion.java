package io.gridstate.estimator.adaptive.state;

import io.gridstate.estimator.adaptive.model.Tuning.Noise;

/**
 * How far the terminal signals and the frequency have lately swung from their averages, beyond noise. Whatever the model leaves out, or
 * has only nearly right, acts in proportion to it.
 */
public final class TerminalMotion {
    /** Each signal's squared swing, held at its peak and fading; the same for the frequency; and that one's average. */
    private final double[] memory;

    private final int frequency;

    TerminalMotion(int signals) {
        memory = new double[signals + 2];
        frequency = signals;
    }

    /** The sum of the squared swings, in pu². */
    public double squared() {
        double sum = 0;
        for (int signal = 0; signal <= frequency; signal++) {
            sum += memory[signal];
        }
        return sum;
    }

    /**
     * Takes in a frame that the averages have just seen.
     *
     * @param noise the variance of a measured input plus that of an output
     * @param slip the grid's frequency less the nominal, in per unit
     */
    public void observe(ParameterLearning averages, double h, double noise, double slip) {
        for (int signal = 0; signal < frequency; signal++) {
            hold(signal, averages.squaredSwing(signal, h, Noise.MOTION_THRESHOLD * noise), h);
        }
        // The first frames after a start find the frequency, and that is no swing of it.
        double gain = averages.frames() * h < Noise.MOTION_TIME ? 1 : h / (h + Noise.FREQUENCY_AVERAGE);
        memory[frequency + 1] += gain * (slip - memory[frequency + 1]);
        double answer = (slip - memory[frequency + 1]) / Noise.DROOP;
        hold(frequency, answer * answer, h);
    }

    private void hold(int signal, double swing, double h) {
        memory[signal] = Math.max(memory[signal] / (1 + h / Noise.MOTION_TIME), swing);
    }

    /** For saving and restoring alone. */
    double[] memory() {
        return memory;
    }
}
