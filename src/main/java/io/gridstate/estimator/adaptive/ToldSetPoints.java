package io.gridstate.estimator.adaptive;

import io.gridstate.device.Context;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.adaptive.model.Augmentation;
import io.gridstate.estimator.adaptive.model.Tuning.Start;
import io.gridstate.filter.Gaussian;

/** How the adaptive filter takes the set points that arrive with a frame, which it would otherwise have to track. */
final class ToldSetPoints {
    private ToldSetPoints() {}

    /** Before the correction: a value that the prediction cannot account for is a step, which may move states at once. */
    static void step(Augmentation augmentation, double[] sent, Gaussian predicted, Context c, double[] parameters) {
        for (int k = 0; k < sent.length; k++) {
            if (Double.isNaN(sent[k])) {
                continue;
            }
            Parameter setPoint = augmentation.device().schema().setPoints().get(k);
            int place = augmentation.placeOf(setPoint);
            if (place < 0 || !Conditioning.isPlausible(predicted, place, sent[k], Start.TOLD_VARIANCE)) {
                augmentation.device().stepSetPoint(predicted.mean(), setPoint, sent[k] - c.get(setPoint), c);
                parameters[setPoint.index()] = sent[k];
                if (place >= 0) {
                    predicted.mean()[place] = sent[k];
                }
            }
        }
    }

    /** After the correction: each value is one more measurement. */
    static void pin(Augmentation augmentation, double[] sent, Gaussian belief) {
        boolean pinned = false;
        for (int k = 0; k < sent.length; k++) {
            int place = Double.isNaN(sent[k])
                    ? -1
                    : augmentation.placeOf(
                            augmentation.device().schema().setPoints().get(k));
            if (place >= 0) {
                Conditioning.tell(belief, place, sent[k], Start.TOLD_VARIANCE);
                pinned = true;
            }
        }
        if (pinned) {
            belief.factor();
        }
    }
}
