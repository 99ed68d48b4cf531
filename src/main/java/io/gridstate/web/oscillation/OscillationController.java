package io.gridstate.web.oscillation;

import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;
import static org.springframework.http.MediaType.MULTIPART_FORM_DATA_VALUE;

import io.gridstate.monitor.oscillation.OscillationAnalysis.Approach;
import io.gridstate.session.Monitoring;
import io.gridstate.web.Query;
import io.gridstate.web.event.EventController;
import io.gridstate.web.openapi.Examples;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import io.gridstate.web.recording.RecordingRequests;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@Tag(name = "Monitoring", description = EventController.TAG)
@RestController
@RequestMapping(path = "/api/v1", produces = APPLICATION_JSON_VALUE)
class OscillationController {
    private static final String FROM = "The earliest `t`, included: seconds or ISO-8601.";
    private static final String TO = "The latest `t`, included: seconds or ISO-8601.";
    private static final String APPROACH = "`ringdown` fits the swings after the largest disturbance, and `ambient` the"
            + " autocorrelation of the whole stretch. `auto` takes `ringdown` if it finds a disturbance.";
    private static final String WHAT = "Frequency, damping and amplitude of the dominant modes, and whether the device"
            + " feeds or damps each. Nothing above half the frame rate can be seen.";

    private static final int MOST_SESSIONS = 100;
    private static final Pattern DECIMAL = Pattern.compile("\\d{1,6}(\\.\\d{1,20})?");

    private final Monitoring monitoring;
    private final RecordingRequests recordings;

    OscillationController(Monitoring monitoring, RecordingRequests recordings) {
        this.monitoring = monitoring;
        this.recordings = recordings;
    }

    @Operation(summary = "Find the oscillations in a session's history", description = WHAT)
    @Parameter(name = "from", in = ParameterIn.QUERY, description = FROM, schema = @Schema(type = "string"))
    @Parameter(name = "to", in = ParameterIn.QUERY, description = TO, schema = @Schema(type = "string"))
    @Parameter(
            name = "approach",
            in = ParameterIn.QUERY,
            description = APPROACH,
            schema =
                    @Schema(
                            type = "string",
                            allowableValues = {"auto", "ringdown", "ambient"},
                            defaultValue = "auto"))
    @ApiResponse(responseCode = "200", description = "The modes")
    @GetMapping("/sessions/{id}/oscillations")
    OscillationsReply readOscillations(@PathVariable String id, HttpServletRequest request) {
        return OscillationsReply.of(monitoring.oscillations(id, span(request), approach(request)));
    }

    @Operation(
            summary = "Find the oscillations in a recording",
            description = WHAT + " The body is that of `POST /estimations`.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(
                                        mediaType = APPLICATION_JSON_VALUE,
                                        schema = @Schema(implementation = RecordingRequests.Body.class),
                                        examples =
                                                @ExampleObject(
                                                        name = "A ringdown",
                                                        value = OscillationExample.RINGDOWN)),
                                @Content(
                                        mediaType = MULTIPART_FORM_DATA_VALUE,
                                        schema = @Schema(implementation = RecordingRequests.Form.class))
                            }))
    @Parameter(name = "from", in = ParameterIn.QUERY, description = FROM, schema = @Schema(type = "string"))
    @Parameter(name = "to", in = ParameterIn.QUERY, description = TO, schema = @Schema(type = "string"))
    @Parameter(
            name = "approach",
            in = ParameterIn.QUERY,
            description = APPROACH,
            schema =
                    @Schema(
                            type = "string",
                            allowableValues = {"auto", "ringdown", "ambient"},
                            defaultValue = "auto"))
    @ApiResponse(responseCode = "200", description = "The modes")
    @PostMapping("/analyses/oscillations")
    OscillationsReply analyseOscillations(HttpServletRequest request) {
        RecordingRequests.Recording recording = recordings.read(request);
        return OscillationsReply.of(
                monitoring.oscillations(recording.session(), recording.payload(), span(request), approach(request)));
    }

    @Operation(
            summary = "Name the source of an oscillation among several sessions",
            description =
                    "Compares the devices at one frequency. The `verdict` is that one of them is the source, that the"
                            + " source is outside these devices, or that the records cannot tell.")
    @Parameter(name = "from", in = ParameterIn.QUERY, description = FROM, schema = @Schema(type = "string"))
    @Parameter(name = "to", in = ParameterIn.QUERY, description = TO, schema = @Schema(type = "string"))
    @ApiResponse(responseCode = "200", description = "The verdict, and the evidence for each session")
    @GetMapping("/oscillations")
    OscillationsReply.Source findOscillationSource(
            @Parameter(
                            description = "Up to 100 ids, with commas between.",
                            required = true,
                            example = Examples.SESSION_ID)
                    @RequestParam(defaultValue = "")
                    String sessions,
            @Parameter(
                            description = "In Hz. The default is that of the largest sustained oscillation.",
                            schema = @Schema(type = "number"))
                    @RequestParam(required = false)
                    @Nullable
                    String frequency,
            HttpServletRequest request) {
        return OscillationsReply.Source.of(monitoring.findSource(ids(sessions), span(request), hz(frequency)));
    }

    private static Monitoring.Span span(HttpServletRequest request) {
        return new Monitoring.Span(
                Query.time("from", request.getParameter("from")), Query.time("to", request.getParameter("to")));
    }

    private static @Nullable Approach approach(HttpServletRequest request) {
        String asked = Objects.requireNonNullElse(request.getParameter("approach"), "auto");
        return Query.oneOf("approach", asked, "auto", "ringdown", "ambient").equals("auto")
                ? null
                : Approach.valueOf(asked.toUpperCase(Locale.ROOT));
    }

    private static List<String> ids(String text) {
        List<String> ids = Arrays.stream(text.split(","))
                .map(String::strip)
                .filter(id -> !id.isEmpty())
                .distinct()
                .toList();
        if (ids.isEmpty() || ids.size() > MOST_SESSIONS) {
            throw invalid("sessions", "must name 1 to " + MOST_SESSIONS + " sessions, with commas between");
        }
        return ids;
    }

    private static @Nullable Double hz(@Nullable String text) {
        if (text == null || text.isEmpty()) {
            return null;
        }
        if (!DECIMAL.matcher(text).matches() || Double.parseDouble(text) == 0) {
            throw invalid("frequency", "must be a positive number of Hz, such as 0.7");
        }
        return Double.valueOf(text);
    }

    private static ProblemException invalid(String name, String fault) {
        return new ProblemException(Problem.badRequest("invalid-query", name, "`" + name + "` " + fault));
    }
}
