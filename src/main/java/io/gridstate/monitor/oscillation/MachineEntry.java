package io.gridstate.monitor.oscillation;

import java.util.Locale;

/**
 * Where an oscillation enters a machine. The field voltage and the mechanical
 * power move P and Q in different proportions and phases, so the swing that is left over points to one of them.
 *
 * @param exciter the share of that misfit which the field voltage alone can account for
 * @param governor the same for the mechanical power
 */
public record MachineEntry(Path path, double exciter, double governor) {
    public enum Path {
        EXCITER,
        GOVERNOR,
        UNDETERMINED;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A path is named if the other leaves a squared distance this much greater, which is odds of 4.5 to 1. */
    private static final double CLEARLY = 3;

    /** From the squared distances of the nearest device with no forcing, with a forced exciter and with a forced governor. */
    static MachineEntry of(double unforced, double withExciter, double withGovernor) {
        boolean clear = Math.abs(withExciter - withGovernor) > CLEARLY;
        return new MachineEntry(
                !clear ? Path.UNDETERMINED : withExciter < withGovernor ? Path.EXCITER : Path.GOVERNOR,
                withExciter < unforced ? 1 - withExciter / unforced : 0,
                withGovernor < unforced ? 1 - withGovernor / unforced : 0);
    }
}
