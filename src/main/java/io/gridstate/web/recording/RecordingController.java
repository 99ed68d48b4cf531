package io.gridstate.web.recording;

import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;
import static org.springframework.http.MediaType.MULTIPART_FORM_DATA_VALUE;

import io.gridstate.ingest.suggest.Inspection;
import io.gridstate.ingest.units.Source;
import io.gridstate.web.Payloads;
import io.gridstate.web.Query;
import io.gridstate.web.Replies;
import io.gridstate.web.Upload;
import io.gridstate.web.problem.JsonProblems;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import io.gridstate.web.session.SessionRequest;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

@Tag(name = "Recordings", description = "See what a file holds before a session reads it.")
@RestController
class RecordingController {
    private static final String EXAMPLE = """
            Timestamp,Voltage Mag [kV],Voltage Angle [deg],Current Mag [A],Current Angle [deg]
            03/14/2024 09:26:53.000,20.31,14.3,1342.6,12.5
            03/14/2024 09:26:53.033,20.29,14.4,1341.9,12.5
            03/14/2024 09:26:53.067,20.32,14.4,1343.1,12.7
            """;

    private final Payloads payloads;
    private final JsonMapper json;

    RecordingController(Payloads payloads, JsonMapper json) {
        this.payloads = payloads;
        this.json = json;
    }

    @Operation(
            summary = "Inspect a recording",
            description =
                    "Answers the file's columns, rate, span and gaps, and suggests the `base`, `channels` and `units` of a session for it. Nothing is stored.",
            requestBody =
                    @RequestBody(
                            required = true,
                            content = {
                                @Content(
                                        mediaType = MULTIPART_FORM_DATA_VALUE,
                                        schema = @Schema(implementation = Upload.class)),
                                @Content(
                                        mediaType = Replies.CSV,
                                        schema = @Schema(type = "string"),
                                        examples = @ExampleObject(name = "A historian's export", value = EXAMPLE))
                            }))
    @ApiResponse(responseCode = "200", description = "What the file holds")
    @PostMapping(path = "/api/v1/recordings/inspect", produces = APPLICATION_JSON_VALUE)
    @Parameter(
            name = "frames",
            in = ParameterIn.QUERY,
            description = "`true` adds the frames, converted to per unit.",
            schema = @Schema(type = "boolean", defaultValue = "false"))
    @Parameter(
            name = Payloads.SESSION_PART,
            in = ParameterIn.QUERY,
            schema = @Schema(type = "string"),
            description =
                    "What is already known, as a session's body in JSON. Its `base`, `channels`, `units` and `format` take the place of guesses. An upload may send it as a part of this name.")
    InspectionReply inspectRecording(HttpServletRequest request) {
        // Read by hand, because Spring would bind an uploaded file of the same name.
        String frames = request.getParameter("frames");
        String session = request.getParameter(Payloads.SESSION_PART);
        boolean withFrames = Query.flag("frames", frames);
        byte[] part = payloads.sessionPart(request);
        SessionRequest known =
                parse(part != null ? part : session == null ? new byte[0] : session.getBytes(StandardCharsets.UTF_8));
        Source source = known == null ? Source.DEFAULT : known.toSource();
        boolean unitsAreGiven =
                known != null && known.units() != null && !known.units().holdsOnlyAShift();
        Inspection inspection =
                Inspection.of(payloads.read(request), source, hz(known), unitsAreGiven, payloads.limits());
        return InspectionReply.of(inspection, withFrames);
    }

    private @Nullable SessionRequest parse(byte[] session) {
        try {
            return session.length == 0 ? null : json.readValue(session, SessionRequest.class);
        } catch (JacksonException e) {
            throw new ProblemException(JsonProblems.of(e));
        }
    }

    private static @Nullable Double hz(@Nullable SessionRequest known) {
        Double hz = known == null || known.base() == null ? null : known.base().hz();
        if (hz != null && !(hz >= 1 && hz <= 1000)) {
            throw new ProblemException(Problem.badRequest(
                    "out-of-range", "base.hz", "`base.hz` is " + hz + "; it must be from 1 to 1000 Hz"));
        }
        return hz;
    }
}
