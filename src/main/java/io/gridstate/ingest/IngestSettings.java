package io.gridstate.ingest;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a session tells the readers.
 *
 * @param measured the device's inputs and outputs, which every frame should carry
 * @param optional its set points, which a frame carries when they change
 */
public record IngestSettings(List<Signal> measured, List<Signal> optional) {
    public IngestSettings {
        measured = List.copyOf(measured);
        optional = List.copyOf(optional);
    }

    /** All signals, in the order of the columns of {@link Frames}. */
    public List<Signal> signals() {
        return Stream.concat(measured.stream(), optional.stream()).toList();
    }
}
