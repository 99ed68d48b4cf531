package io.gridstate.study;

import java.util.List;

/** What a scenario did: one trace for each of its devices. */
public record Run(List<Trace> traces) {
    public Trace trace(String device) {
        return traces.get(
                Checks.indexOf(device, traces.stream().map(Trace::name).toList(), "device", "device"));
    }
}
