package io.gridstate.monitor.oscillation;

import java.util.Locale;

/**
 * Where an oscillation enters a machine whose model leaves out the regulators. The field voltage and the mechanical
 * power move P and Q in different proportions and phases, so the swing that is left over points to one of them.
 *
 * @param exciter the share of that swing's power which the field voltage alone can account for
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

    /** A path is named if the other leaves this many times as much unexplained, and clearly more than the noise. */
    private static final double CLEARLY = 2;

    /** All four are mean squared amplitudes. */
    static MachineEntry of(double left, double noise, double byExciter, double byGovernor) {
        double least = left - Math.max(byExciter, byGovernor);
        double most = left - Math.min(byExciter, byGovernor);
        boolean clear = most > CLEARLY * least && most - least > noise;
        return new MachineEntry(
                !clear ? Path.UNDETERMINED : byExciter > byGovernor ? Path.EXCITER : Path.GOVERNOR,
                byExciter / left,
                byGovernor / left);
    }
}
