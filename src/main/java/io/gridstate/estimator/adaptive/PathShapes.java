package io.gridstate.estimator.adaptive;

import static io.gridstate.estimator.adaptive.model.Tuning.Path.ONSET_CORRELATION;
import static io.gridstate.estimator.adaptive.model.Tuning.Path.ONSET_DECAY;
import static io.gridstate.estimator.adaptive.model.Tuning.Path.ONSET_SLOPE;
import static io.gridstate.estimator.adaptive.model.Tuning.Path.RINGING_CORRELATION;
import static io.gridstate.estimator.adaptive.model.Tuning.Path.RINGING_DECAY;
import static io.gridstate.estimator.adaptive.model.Tuning.Path.RINGING_FLOOR;
import static io.gridstate.filter.Layout.PARTS;

import io.gridstate.filter.Layout;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;

/**
 * What an input may do between two frames, as square roots of covariances over the parts of an interval. Each is
 * scaled so that the input's change over the whole interval has unit variance, alike on every axis.
 *
 * <p>A network answers a switching with a step, and then rings down within tens of milliseconds as the other devices'
 * controls settle. The slope of that ringing is modelled as smooth noise inside a decaying envelope.
 */
final class PathShapes {
    /** Steps that differ by less than this, in seconds, share their shapes. */
    private static final double STEP_GRAIN = 1e-5;

    private final int m;
    private final Matrix ramp;
    private final Matrix ringing;
    private final Matrix[] onsets = new Matrix[PARTS];
    private final double[][] rows = new double[PARTS][PARTS];
    private double ringingStep;
    private double onsetStep;

    PathShapes(Layout layout) {
        m = layout.inputs();
        int length = layout.pathLength();
        ramp = new Matrix(length, length);
        ringing = new Matrix(length, length);
        Arrays.setAll(onsets, part -> new Matrix(length, length));
        Arrays.fill(rows[0], 1);
        spreadOverAxes(ramp);
    }

    /** A straight line, which is also what a PMU's window makes of a step. */
    Matrix ramp() {
        return ramp;
    }

    /** The aftermath of a switching in an earlier interval. */
    Matrix ringing(double h) {
        if (grained(h) != ringingStep) {
            ringingStep = grained(h);
            double part = ringingStep / PARTS;
            fillSlopeNoise(0, part, 1, RINGING_DECAY, RINGING_CORRELATION, RINGING_FLOOR);
            spreadOverAxes(ringing);
        }
        return ringing;
    }

    /** A switching in this part of the interval. */
    Matrix onset(int first, double h) {
        if (grained(h) != onsetStep) {
            onsetStep = grained(h);
            double part = onsetStep / PARTS;
            for (int k = 0; k < PARTS; k++) {
                fillSlopeNoise(
                        k + 1, part, ONSET_SLOPE * Math.min(part, ONSET_DECAY), ONSET_DECAY, ONSET_CORRELATION, 0);
                rows[k][k] = 1;
                spreadOverAxes(onsets[k]);
            }
        }
        return onsets[first];
    }

    /** Row j is what the noise that enters in part j adds to each later part. */
    private void fillSlopeNoise(
            int first, double part, double size, double decayTime, double correlationTime, double floor) {
        double correlation = Math.exp(-part / correlationTime);
        for (int j = 0; j < PARTS; j++) {
            Arrays.fill(rows[j], 0);
            double share = j == first ? 1 : Math.sqrt(1 - correlation * correlation);
            for (int k = j; j >= first && k < PARTS; k++, share *= correlation) {
                rows[j][k] = size * share * (floor + Math.exp(-(k - first) * part / decayTime));
            }
        }
    }

    private void spreadOverAxes(Matrix shape) {
        double variance = 0;
        for (double[] row : rows) {
            double change = Arrays.stream(row).sum();
            variance += change * change;
        }
        for (int j = 0; j < PARTS * m; j++) {
            for (int k = 0; k < PARTS; k++) {
                shape.set(j, k * m + j % m, rows[j / m][k] / Math.sqrt(variance));
            }
        }
    }

    private static double grained(double h) {
        return Math.max(1, Math.rint(h / STEP_GRAIN)) * STEP_GRAIN;
    }
}
