package io.gridstate.web.estimate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.session.Sessions;
import io.gridstate.session.batch.Preview;
import io.gridstate.session.memory.Allowance;
import io.gridstate.session.memory.Lease;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.ReplyOptions;
import io.gridstate.web.ApiJson;
import io.gridstate.web.JsonBody;
import io.gridstate.web.Payloads;
import io.gridstate.web.RequestMemory;
import io.gridstate.web.openapi.ApiSchemas;
import io.gridstate.web.problem.JsonProblems;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemAdvice;
import io.gridstate.web.problem.ProblemException;
import io.gridstate.web.problem.Problems;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FastByteArrayOutputStream;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.json.JsonMapper;

@Tag(name = "Estimates", description = EstimateController.TAG)
@RestController
class FleetController {
    private static final String EXAMPLE = """
            {"batches": [{"sessionId": "swagger-example", "frames": [
              {"t": 0.12, "v_r": 1.024, "v_i": 0.070, "i_r": 0.808, "i_i": 0.034},
              {"t": 0.14, "v_r": 1.027, "v_i": 0.066, "i_r": 0.815, "i_i": 0.029}]}]}""";

    /** A batch's estimates, and their text in a buffer that may be half empty. */
    private static final int WITH_TEXT = 4;

    record FleetRequest(
            @ArraySchema(arraySchema = @Schema(requiredMode = Schema.RequiredMode.REQUIRED))
            List<FleetBatch> batches) {}

    record FleetBatch(
            @Schema(requiredMode = Schema.RequiredMode.REQUIRED)
            String sessionId,

            @ArraySchema(
                    schema = @Schema(ref = ApiSchemas.FRAME),
                    arraySchema = @Schema(requiredMode = Schema.RequiredMode.REQUIRED))
            List<Object> frames) {}

    record FleetReply(
            @Schema(description = "How many batches were refused.")
            int failed,

            List<FleetResult> results) {}

    @Schema(description = "The fields of a session's own reply, or else `error`.")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record FleetResult(
            String sessionId,

            @Schema(description = "The HTTP status that this batch would have had alone.")
            int status,

            @JsonUnwrapped @Nullable EstimatesReply reply,
            @Nullable Problem error) {}

    /** One batch, and in the end its result as JSON. */
    private static final class Job {
        @Nullable
        String sessionId;

        @Nullable
        Payload frames;

        @Nullable
        Problem error;

        final FastByteArrayOutputStream result = new FastByteArrayOutputStream();
    }

    private final Sessions sessions;
    private final Payloads payloads;
    private final Limits limits;
    private final Workers workers;
    private final Problems problems;
    private final JsonMapper json;

    FleetController(
            Sessions sessions, Payloads payloads, Limits limits, Workers workers, Problems problems, JsonMapper json) {
        this.sessions = sessions;
        this.payloads = payloads;
        this.limits = limits;
        this.workers = workers;
        this.problems = problems;
        this.json = json;
    }

    @Operation(
            summary = "Send batches to many sessions",
            description =
                    "Answers a result for each batch, in the same order. Sessions run in parallel, and the batches of one"
                            + " session in their order. A batch that is refused fails alone: look at `failed`.",
            requestBody =
                    @io.swagger.v3.oas.annotations.parameters.RequestBody(
                            required = true,
                            content =
                                    @Content(
                                            mediaType = APPLICATION_JSON_VALUE,
                                            schema = @Schema(implementation = FleetRequest.class),
                                            examples = @ExampleObject(name = "One session", value = EXAMPLE))))
    @ReplyQuery.Documented
    @ApiResponse(
            responseCode = "200",
            description = "The results",
            content = @Content(mediaType = APPLICATION_JSON_VALUE, schema = @Schema(implementation = FleetReply.class)))
    @PostMapping(path = "/api/v1/measurements", produces = APPLICATION_JSON_VALUE)
    void sendToFleet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        ReplyOptions options = ReplyQuery.read(request);
        List<Job> jobs = JsonBody.read(json, payloads.read(request).bytes(), body -> jobs(body, options));
        Lease memory = RequestMemory.of(request).lease();
        Map<String, List<Job>> bySession =
                jobs.stream().collect(Collectors.groupingBy(job -> Objects.requireNonNull(job.sessionId)));
        workers.forEach(
                List.copyOf(bySession.entrySet()),
                own -> own.getValue().forEach(job -> run(own.getKey(), job, options, memory)));
        if (jobs.stream().anyMatch(job -> job.result.size() == 0)) {
            throw new IllegalStateException("A worker failed");
        }

        response.setContentType(APPLICATION_JSON_VALUE);
        OutputStream out = response.getOutputStream();
        long failed = jobs.stream().filter(job -> job.error != null).count();
        out.write(("{\"failed\":" + failed + ",\"results\":[").getBytes(UTF_8));
        for (int k = 0; k < jobs.size(); k++) {
            if (k > 0) {
                out.write(',');
            }
            jobs.get(k).result.writeTo(out);
        }
        out.write("]}".getBytes(UTF_8));
    }

    private List<Job> jobs(JsonBody body, ReplyOptions options) {
        List<Job> jobs = new ArrayList<>();
        AtomicBoolean given = new AtomicBoolean();
        body.fields(List.of("batches"), name -> {
            given.set(true);
            if (!body.parser().isExpectedStartArrayToken()) {
                throw JsonProblems.wrongType(body.parser(), "an array");
            }
            while (body.parser().nextToken() != JsonToken.END_ARRAY) {
                jobs.add(job(body, "batches[" + jobs.size() + "]"));
                limits.requireFrames(Math.max(body.frameCount(), jobs.size()), options);
            }
        });
        if (!given.get()) {
            throw ProblemException.missing("batches");
        }
        return jobs;
    }

    private static Job job(JsonBody body, String path) {
        Job job = new Job();
        body.fields(List.of("sessionId", "frames"), name -> {
            if (name.equals("sessionId")) {
                job.sessionId = ApiJson.string(body.parser());
            } else if (body.parser().isExpectedStartArrayToken()) {
                job.frames = body.frames();
            } else {
                job.error = JsonProblems.wrongType(body.parser(), "an array").problem();
                body.parser().skipChildren();
            }
        });
        if (job.sessionId == null) {
            throw ProblemException.missing(path + ".sessionId");
        }
        if (job.frames == null && job.error == null) {
            job.error = ProblemException.missing(path + ".frames").problem();
        }
        return job;
    }

    private void run(String id, Job job, ReplyOptions options, Lease memory) {
        Allowance own = memory.part(WITH_TEXT);
        try {
            if (job.error != null) {
                throw new ProblemException(job.error);
            }
            EstimateRows rows = new EstimateRows(json, options);
            EstimatesReply reply = EstimatesReply.of(
                    sessions.measure(id, Objects.requireNonNull(job.frames), options, Preview.NONE, own), rows);
            rows.writeWithin(new FleetResult(id, 200, reply, null), job.result);
        } catch (IOException | RuntimeException e) {
            Problem error = problems.note(ProblemAdvice.of(e), e);
            job.error = error;
            job.result.reset();
            json.writeValue(job.result, new FleetResult(id, error.status(), null, error));
        }
        own.trim(2L * job.result.size() / WITH_TEXT);
    }
}
