package io.gridstate.monitor.oscillation;

import org.jspecify.annotations.Nullable;

/**
 * Whether a device makes its swing itself, or only answers the grid.
 *
 * @param present whether the score is high enough to say that it does
 * @param score the evidence for that, as log-odds; minus infinity if the swing is lost in the noise or cannot be a source's
 * @param amplitude of the swing that the model as it stands does not explain, in per unit, less the noise. A wrong
 *     parameter leaves some too, so it is no evidence by itself
 * @param share that amplitude over the whole swing's
 * @param entry for a machine, where a forcing is present
 */
public record Forcing(
        boolean present,
        double score,
        double amplitude,
        double share,
        @Nullable MachineEntry entry) {}
