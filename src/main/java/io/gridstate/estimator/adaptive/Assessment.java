package io.gridstate.estimator.adaptive;

import io.gridstate.estimator.adaptive.model.Tuning.Weigh;

/**
 * What the weighing of hypotheses made of a frame.
 *
 * @param nis of all that was measured, had the grid gone on as before
 * @param bestNis the same under the likeliest hypothesis that trusts the sample
 * @param jumpScore the input's distance from what a quiet grid would give, in standard deviations
 * @param sudden whether a grid that was at peace has, by this frame alone, clearly jumped
 * @param largeStep whether it took a large step in a set point to explain the frame
 */
record Assessment(Verdict verdict, double nis, double bestNis, double jumpScore, boolean sudden, boolean largeStep) {
    /** Which half of a frame is better left out. */
    enum Verdict {
        SOUND,
        BAD_INPUTS,
        BAD_OUTPUTS,
        ALL_BAD
    }

    /** The NIS that is left when the grid gets the blame only for a jump that the inputs clearly show. */
    double unexplainedNis() {
        return jumpScore > Weigh.CLEAR_JUMP ? bestNis : nis;
    }
}
