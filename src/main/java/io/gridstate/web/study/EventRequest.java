package io.gridstate.web.study;

import static io.gridstate.web.study.StudyFields.or;
import static io.gridstate.web.study.StudyFields.required;

import io.gridstate.estimator.Names;
import io.gridstate.study.Event;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

@Schema(name = "SimulationEvent", description = "Beside `start` and `duration`, each type has its own fields.")
record EventRequest(
        @Schema(
                description =
                        "`fault` (`bus`, `r`, `x`), `load-step` (`bus`, `mw`, `mvar`), `line-trip` (`from`, `to`),"
                                + " `set-point-step` (`device`, `setPoint`, `change`), `forced-oscillation` (`device`,"
                                + " `setPoint`, `amplitude`, `hz`), `device-trip` (`device`) or `voltage-dip` (`retained`).",
                requiredMode = Schema.RequiredMode.REQUIRED)
        @Nullable
        String type,

        @Schema(description = "In seconds; 0.5 if absent.") @Nullable
        Double start,

        @Schema(description = "In seconds. If absent, a fault lasts 0.1, a dip 0.05, and the others for ever.")
        @Nullable
        Double duration,

        @Nullable Integer bus,

        @Schema(description = "The fault's resistance, in per unit on 100 MVA; 0 if absent.") @Nullable
        Double r,

        @Schema(description = "Its reactance; if absent, 0.05 without `r` and 0 with it.") @Nullable
        Double x,

        @Nullable Double mw,
        @Nullable Double mvar,
        @Nullable Integer from,
        @Nullable Integer to,

        @Schema(description = "The measured device, if absent.") @Nullable
        String device,

        @Schema(description = "`p_ref`, if absent.") @Nullable
        String setPoint,

        @Nullable Double change,
        @Nullable Double amplitude,
        @Nullable Double hz,

        @Schema(description = "The share of the voltage that remains.") @Nullable
        Double retained) {

    private static final Map<String, List<String>> FIELDS = new TreeMap<>(Map.of(
            "fault", List.of("bus", "r", "x"),
            "load-step", List.of("bus", "mw", "mvar"),
            "line-trip", List.of("from", "to"),
            "set-point-step", List.of("device", "setPoint", "change"),
            "forced-oscillation", List.of("device", "setPoint", "amplitude", "hz"),
            "device-trip", List.of("device"),
            "voltage-dip", List.of("retained")));

    /** {@code at} is this event's path in the request. */
    Event toEvent(String at, String measuredDevice) {
        String kind = required(type, at + ".type");
        requireOwnFields(kind, at);
        double begin = or(start, 0.5);
        double length = or(duration, Event.LASTING);
        String target = or(device, measuredDevice);
        String order = or(setPoint, "p_ref");
        return switch (kind) {
            case "fault" ->
                new Event.Fault(
                        required(bus, at + ".bus"),
                        or(r, 0.0),
                        or(x, r == null ? 0.05 : 0.0),
                        begin,
                        or(duration, 0.1));
            case "load-step" ->
                new Event.LoadStep(
                        required(bus, at + ".bus"),
                        mvar == null ? required(mw, at + ".mw") : or(mw, 0.0),
                        or(mvar, 0.0),
                        begin,
                        length);
            case "line-trip" ->
                new Event.LineTrip(required(from, at + ".from"), required(to, at + ".to"), begin, length);
            case "set-point-step" ->
                new Event.SetPointStep(target, order, required(change, at + ".change"), begin, length);
            case "forced-oscillation" ->
                new Event.ForcedOscillation(
                        target, order, required(amplitude, at + ".amplitude"), required(hz, at + ".hz"), begin, length);
            case "device-trip" -> new Event.DeviceTrip(target, begin, length);
            default -> new Event.VoltageDip(required(retained, at + ".retained"), begin, or(duration, 0.05));
        };
    }

    private void requireOwnFields(String kind, String at) {
        List<String> own = FIELDS.get(kind);
        if (own == null) {
            throw new ProblemException(Problem.badRequest(
                    "unknown-name",
                    at + ".type",
                    "`" + at + ".type` is unknown; " + Names.suggest(kind, FIELDS.keySet())));
        }
        fields().forEach((name, value) -> {
            if (value != null && !own.contains(name)) {
                throw new ProblemException(Problem.badRequest(
                        "unknown-field",
                        at + "." + name,
                        "`%s.%s` does not belong to a `%s`, which takes start, duration, %s"
                                .formatted(at, name, kind, String.join(", ", own))));
            }
        });
    }

    private Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("bus", bus);
        fields.put("r", r);
        fields.put("x", x);
        fields.put("mw", mw);
        fields.put("mvar", mvar);
        fields.put("from", from);
        fields.put("to", to);
        fields.put("device", device);
        fields.put("setPoint", setPoint);
        fields.put("change", change);
        fields.put("amplitude", amplitude);
        fields.put("hz", hz);
        fields.put("retained", retained);
        return fields;
    }
}
