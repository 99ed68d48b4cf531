package io.gridstate.web.problem;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.util.DisconnectedClientHelper;
import tools.jackson.databind.json.JsonMapper;

/** Where every problem passes on its way out: it is counted, and logged if the fault is the service's. */
@Component
public final class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);
    private static final String RETRY_SECONDS = "1";

    private final MeterRegistry meters;
    private final JsonMapper json;

    Problems(MeterRegistry meters, JsonMapper json) {
        this.meters = meters;
        this.json = json;
    }

    public Problem note(Problem problem, @Nullable Exception cause) {
        if (cause != null && DisconnectedClientHelper.isClientDisconnectedException(cause)) {
            return problem;
        }
        if (problem.status() == 500) {
            LOG.error("A request failed", cause);
        }
        meters.counter("gridstate.refusals", "code", problem.code()).increment();
        return problem;
    }

    static HttpHeaders headers(Problem problem) {
        HttpHeaders headers = new HttpHeaders();
        if (problem.status() == 429 || problem.status() == 503) {
            headers.set(HttpHeaders.RETRY_AFTER, RETRY_SECONDS);
        } else if (problem.status() == 401) {
            headers.set(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        }
        return headers;
    }

    /** For a filter, which no controller advice covers. */
    public void send(Problem problem, HttpServletResponse response) throws IOException {
        response.setStatus(note(problem, null).status());
        headers(problem).toSingleValueMap().forEach(response::setHeader);
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        byte[] body = json.writeValueAsBytes(problem);
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }
}
