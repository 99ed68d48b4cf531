package io.gridstate.ingest;

import java.util.ArrayList;
import java.util.List;

/** What the steps of reading one batch share. */
record ReadContext(Source source, IngestLimits limits, Clock clock, List<Warning> warnings) {
    ReadContext(Source source, IngestLimits limits, Clock clock) {
        this(source, limits, clock, new ArrayList<>());
    }

    Format format() {
        return source.format();
    }

    void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }
}
