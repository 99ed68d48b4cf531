package io.gridstate.study;

/** Something that happens in a simulation. Times are in seconds; a frame at a switching instant sees what follows it. */
public sealed interface Event {
    /** The duration of an event that never ends. */
    double LASTING = Double.POSITIVE_INFINITY;

    double start();

    double duration();

    /** A three-phase fault to ground through r + jx, in per unit on 100 MVA. */
    record Fault(int bus, double r, double x, double start, double duration) implements Event {}

    /** A further constant-impedance load, which draws this power at the bus's initial voltage. */
    record LoadStep(int bus, double mw, double mvar, double start, double duration) implements Event {}

    /** The branch between two buses opens, and closes again after the duration. */
    record LineTrip(int from, int to, double start, double duration) implements Event {}

    /** A set point moves by {@code change}, and back after the duration. */
    record SetPointStep(String device, String setPoint, double change, double start, double duration)
            implements Event {}

    /** A sine, from phase zero at the start, is added to a set point. */
    record ForcedOscillation(String device, String setPoint, double amplitude, double hz, double start, double duration)
            implements Event {}

    /**
     * A device's breaker opens: its terminal shows the bus's voltage and no current, and its states stand still. After
     * the duration it is synchronized at no load, and its controls take up its set points again.
     */
    record DeviceTrip(String device, double start, double duration) implements Event {}

    /** An infinite bus's voltage is multiplied by {@code retained}. */
    record VoltageDip(double retained, double start, double duration) implements Event {}
}
