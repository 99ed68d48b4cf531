package io.gridstate.study;

import java.util.Locale;

/** A run that cannot go on, because the system ran away or became too stiff to follow. */
public final class SimulationException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    SimulationException(double t, String reason) {
        super(String.format(Locale.ROOT, "the simulation broke down at t = %.4f s: %s", t, reason));
    }
}
