package io.gridstate.ingest.units;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The phasors that a frame may carry. Each is one complex signal, a real and an imaginary part, or polar. */
public enum Phasor {
    V,
    VA,
    VB,
    VC,
    VAB,
    VBC,
    VCA,
    I,
    IA,
    IB,
    IC;

    /** The sets that give a positive-sequence voltage, best first. Any two line voltages give the third. */
    public static final List<List<Phasor>> VOLTAGES =
            List.of(List.of(V), List.of(VA, VB, VC), List.of(VAB, VBC), List.of(VBC, VCA), List.of(VCA, VAB));

    public static final List<List<Phasor>> CURRENTS = List.of(List.of(I), List.of(IA, IB, IC));

    public final String whole = name().toLowerCase(Locale.ROOT);
    public final String real = whole + "_r";
    public final String imaginary = whole + "_i";
    public final String magnitude = whole + "_mag";
    public final String angle = whole + "_ang";

    public boolean isVoltage() {
        return whole.startsWith("v");
    }

    public boolean isLineToLine() {
        return this == VAB || this == VBC || this == VCA;
    }

    /** The ways to give it, best first. */
    List<List<String>> forms() {
        return List.of(List.of(real, imaginary), List.of(magnitude, angle), List.of(whole));
    }

    /** Each list of signals that gives one of the sets, in one form throughout. */
    public static List<List<String>> spellings(List<List<Phasor>> sets) {
        List<List<String>> spellings = new ArrayList<>();
        for (List<Phasor> set : sets) {
            for (int form = 0; form < V.forms().size(); form++) {
                List<String> signals = new ArrayList<>();
                for (Phasor phasor : set) {
                    signals.addAll(phasor.forms().get(form));
                }
                spellings.add(List.copyOf(signals));
            }
        }
        return List.copyOf(spellings);
    }
}
