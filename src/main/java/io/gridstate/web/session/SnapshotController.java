package io.gridstate.web.session;

import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;

import io.gridstate.session.Sessions;
import io.gridstate.web.Payloads;
import io.gridstate.web.Query;
import io.gridstate.web.RequestMemory;
import io.gridstate.web.openapi.ApiSchemas;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@Tag(name = "Sessions", description = SessionController.TAG)
@RestController
@RequestMapping(path = "/api/v1/sessions/{id}/snapshot", produces = APPLICATION_JSON_VALUE)
class SnapshotController {
    private final Sessions sessions;
    private final Payloads payloads;

    SnapshotController(Sessions sessions, Payloads payloads) {
        this.sessions = sessions;
        this.payloads = payloads;
    }

    @Operation(
            summary = "Export a session",
            description = "This release and every later one continue from the snapshot. Keep it whole.")
    @ApiResponse(
            responseCode = "200",
            description = "The snapshot",
            content = @Content(mediaType = APPLICATION_JSON_VALUE, schema = @Schema(ref = ApiSchemas.SNAPSHOT)))
    @GetMapping
    void exportSession(
            @PathVariable String id,
            @Parameter(
                            description = "`false` leaves the stored estimates out.",
                            schema = @Schema(type = "boolean", defaultValue = "true"))
                    @RequestParam(defaultValue = "true")
                    String history,
            HttpServletResponse response)
            throws IOException {
        Consumer<OutputStream> snapshot = sessions.export(id, Query.flag("history", history));
        response.setContentType(APPLICATION_JSON_VALUE);
        snapshot.accept(response.getOutputStream());
    }

    @Operation(
            summary = "Import a session",
            description =
                    "The session continues with the estimates that the exported one would have given. It takes the id in the path.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content =
                                    @Content(
                                            mediaType = APPLICATION_JSON_VALUE,
                                            schema = @Schema(ref = ApiSchemas.SNAPSHOT))))
    @ApiResponse(responseCode = "200", description = "The session")
    @ApiResponse(responseCode = "409", description = "`session-exists`: the id is taken")
    @PutMapping
    SessionReply importSession(
            @PathVariable String id,
            @Parameter(
                            description = "`true` replaces a session that has this id.",
                            schema = @Schema(type = "boolean", defaultValue = "false"),
                            example = "true")
                    @RequestParam(defaultValue = "false")
                    String replace,
            HttpServletRequest request) {
        return SessionReply.of(sessions.restore(
                id,
                payloads.open(request),
                Query.flag("replace", replace),
                RequestMemory.of(request).work()));
    }
}
