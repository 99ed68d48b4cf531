package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.FormatSettings;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.units.Source;
import java.util.ArrayList;
import java.util.List;

/** What the steps of reading one batch share. */
public record ReadContext(Source source, IngestLimits limits, Clock clock, List<Warning> warnings) {
    public ReadContext(Source source, IngestLimits limits, Clock clock) {
        this(source, limits, clock, new ArrayList<>());
    }

    public FormatSettings format() {
        return source.format();
    }

    public void warn(String code, String message) {
        warnings.add(new Warning(code, message));
    }
}
