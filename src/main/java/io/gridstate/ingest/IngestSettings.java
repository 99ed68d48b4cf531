package io.gridstate.ingest;

import java.util.List;
import java.util.stream.Stream;

/** What a session tells the readers. */
public record IngestSettings(
        List<Signal> measured,
        List<Signal> optional,
        Source source,
        double hz,
        boolean discardsAbsurd,
        IngestLimits limits) {
    /** All signals, in the order of the columns of {@link Frames}. */
    public List<Signal> signals() {
        return Stream.concat(measured.stream(), optional.stream()).toList();
    }
}
