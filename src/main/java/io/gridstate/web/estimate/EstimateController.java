package io.gridstate.web.estimate;

import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;

import io.gridstate.session.Sessions;
import io.gridstate.session.batch.BatchResult;
import io.gridstate.session.batch.Preview;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.web.Payloads;
import io.gridstate.web.Query;
import io.gridstate.web.Replies;
import io.gridstate.web.RequestMemory;
import io.gridstate.web.Upload;
import io.gridstate.web.openapi.ApiSchemas;
import io.gridstate.web.openapi.Examples;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

@Tag(name = "Estimates", description = EstimateController.TAG)
@RestController
@RequestMapping(
        path = "/api/v1/sessions/{id}",
        produces = {APPLICATION_JSON_VALUE, Replies.CSV})
public class EstimateController {
    public static final String TAG = "Send measurements, and get states, covariances and NIS.";

    private final Sessions sessions;
    private final Payloads payloads;
    private final JsonMapper json;

    EstimateController(Sessions sessions, Payloads payloads, JsonMapper json) {
        this.sessions = sessions;
        this.payloads = payloads;
        this.json = json;
    }

    @Operation(
            summary = "Send a batch of frames",
            description = "Answers one estimate for each distinct frame, in time order. The batch applies whole or not"
                    + " at all, and how frames are split into batches never changes the estimates. Frames at or before"
                    + " the session's clock change nothing, so a retry is safe.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content = {
                                @Content(
                                        mediaType = APPLICATION_JSON_VALUE,
                                        schema = @Schema(ref = ApiSchemas.BATCH),
                                        examples = @ExampleObject(name = "Three frames", value = Examples.BATCH)),
                                @Content(
                                        mediaType = Replies.CSV,
                                        schema = @Schema(type = "string"),
                                        examples = @ExampleObject(name = "Three rows", value = Examples.TABLE)),
                                @Content(
                                        mediaType = MediaType.MULTIPART_FORM_DATA_VALUE,
                                        schema = @Schema(implementation = Upload.class))
                            }))
    @ApiResponse(responseCode = "200", description = "The estimates")
    @ApiResponse(responseCode = "422", description = "`filter-diverged`: says at which frame and why")
    @ReplyQuery.Documented
    @PostMapping("/measurements")
    ResponseEntity<EstimatesReply> sendMeasurements(@PathVariable String id, HttpServletRequest request) {
        ReplyOptions options = ReplyQuery.read(request);
        RequestMemory memory = RequestMemory.of(request);
        EstimateRows rows = new EstimateRows(json, options);
        boolean table = String.valueOf(request.getHeader(HttpHeaders.ACCEPT)).contains(Replies.CSV);
        BatchResult result = sessions.measure(
                id,
                payloads.read(request),
                options,
                table ? Preview.NONE : rows.preview(memory.lease()),
                memory.work());
        return EstimatesReply.of(result, rows).toResponse();
    }

    @Operation(summary = "Read stored estimates", description = "A session keeps its latest `history.frames`.")
    @ApiResponse(responseCode = "200", description = "The estimates")
    @GetMapping("/estimates")
    ResponseEntity<EstimatesReply> readEstimates(
            @PathVariable String id,
            @Parameter(description = "The earliest `t`, included: seconds or ISO-8601.")
                    @RequestParam(required = false)
                    @Nullable
                    String from,
            @Parameter(description = "The latest `t`, included: seconds or ISO-8601.")
                    @RequestParam(required = false)
                    @Nullable
                    String to) {
        BatchResult result = sessions.history(id, Query.time("from", from), Query.time("to", to));
        return EstimatesReply.of(result, new EstimateRows(json, ReplyOptions.DEFAULT))
                .toResponse();
    }
}
