package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.EstimatorSettings;
import io.gridstate.estimator.Frame;
import io.gridstate.estimator.adaptive.StoredScalars.Slot;
import io.gridstate.estimator.adaptive.Tuning.Parameters;
import io.gridstate.estimator.step.Excitation;
import java.util.Arrays;

/** How far a correction may move the parameters: as {@link Excitation} says, except just after a start or a switching. */
final class ParameterLearning {
    private final double[] averages;

    /** The seconds for which parameters still learn in full, and those for which they still do not learn. */
    private double forcedFor;

    private double settlingFor;

    ParameterLearning(double[] averages) {
        this.averages = averages;
    }

    /** @param informed whether the user told something of the start */
    void start(boolean disturbed, boolean informed) {
        Arrays.fill(averages, 0);
        settlingFor = disturbed ? Parameters.SETTLING_TIME : 0;
        forcedFor = informed && !disturbed ? Parameters.AFTER_INFORMED_START : 0;
    }

    boolean isSettling() {
        return settlingFor > 0;
    }

    /** The apparent power, averaged over the last second or two. */
    double recentPower() {
        return Excitation.recentPower(averages);
    }

    /** Moves on by an interval, and returns the share of its correction that the parameters keep. */
    double advance(double h, boolean clearSwitching, boolean calibrating) {
        if (clearSwitching && !isSettling()) {
            forcedFor = Math.max(forcedFor, Parameters.AFTER_SWITCHING);
        }
        double share = forcedFor > 0 ? 1 : isSettling() ? 0 : Excitation.level(averages, calibrating);
        forcedFor = Math.max(0, forcedFor - h);
        settlingFor = Math.max(0, settlingFor - h);
        return share;
    }

    /** Takes in a complete frame that was believed. */
    void observe(EstimatorSettings settings, Frame frame, double noiseScale) {
        Excitation.observe(averages, settings, frame, noiseScale);
    }

    /** For saving and restoring alone. */
    double[] averages() {
        return averages;
    }

    void save(StoredScalars stored) {
        stored.set(Slot.LEARNING, forcedFor - settlingFor);
    }

    void restore(StoredScalars stored) {
        forcedFor = Math.max(0, stored.get(Slot.LEARNING));
        settlingFor = Math.max(0, -stored.get(Slot.LEARNING));
    }
}
