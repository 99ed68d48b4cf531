package io.gridstate.web;

import io.gridstate.estimator.InvalidSettingException;
import io.gridstate.estimator.Names;
import io.gridstate.ingest.IngestException;
import io.gridstate.session.BatchDivergedException;
import io.gridstate.session.SessionException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import org.springframework.web.util.DisconnectedClientHelper;
import tools.jackson.core.JacksonException;

/** Turns whatever a request throws into a problem detail. */
@RestControllerAdvice
class ProblemAdvice {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemAdvice.class);

    @ExceptionHandler
    ResponseEntity<Problem> answer(Exception e, HttpServletRequest request) {
        Problem problem = e instanceof ErrorResponse response ? ofHttp(response, request) : of(e);
        if (problem.status() >= 500 && !DisconnectedClientHelper.isClientDisconnectedException(e)) {
            LOG.error("A request failed", e);
        }
        return ResponseEntity.status(problem.status())
                .headers(e instanceof ErrorResponse response ? response.getHeaders() : HttpHeaders.EMPTY)
                .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                .body(problem);
    }

    static Problem of(Exception e) {
        String message = String.valueOf(e.getMessage());
        if (e instanceof ProblemException refusal) {
            return refusal.problem();
        }
        if (e instanceof InvalidSettingException invalid) {
            return Problem.badRequest(invalid.code(), invalid.field(), message);
        }
        if (e instanceof IngestException invalid) {
            IngestException.UnknownName unknown = invalid.unknownName();
            String hint = unknown == null ? "" : "; " + Names.suggest(unknown.name(), unknown.known());
            return Problem.of(invalid.isOverLimit() ? 413 : 400, invalid.code(), message + hint)
                    .at(invalid.field(), invalid.frame());
        }
        if (e instanceof SessionException refusal) {
            int status = switch (refusal.kind()) {
                case INVALID -> 400;
                case NOT_FOUND -> 404;
                case CONFLICT -> 409;
            };
            return Problem.of(status, refusal.code(), message).at(refusal.field(), null);
        }
        if (e instanceof BatchDivergedException diverged) {
            return Problem.of(422, "filter-diverged", message)
                    .divergedAt(diverged.frame(), diverged.t(), diverged.reason());
        }
        if (e instanceof HttpMessageNotReadableException) {
            return e.getCause() instanceof JacksonException fault
                    ? JsonProblems.of(fault)
                    : Problem.of(400, "missing-body", "the request needs a body, sent whole");
        }
        if (e instanceof InvalidParameterException
                || e instanceof InvalidMediaTypeException
                || e instanceof MultipartException) {
            return Problem.ofStatus(400, message);
        }
        return Problem.ofStatus(500, "Gridstate failed; the service's log has the cause");
    }

    private static Problem ofHttp(ErrorResponse e, HttpServletRequest request) {
        String detail = e.getBody().getDetail();
        if (e instanceof NoResourceFoundException) {
            detail = "there is no route " + request.getRequestURI() + "; /swagger-ui.html lists the routes";
        } else if (e instanceof HttpMediaTypeNotSupportedException unsupported) {
            String sent = request.getContentType() == null ? "missing" : request.getContentType();
            detail = "`Content-Type` is " + sent + "; this route reads "
                    + MediaType.toString(unsupported.getSupportedMediaTypes());
        } else if (e instanceof HttpMediaTypeNotAcceptableException unacceptable
                && !unacceptable.getSupportedMediaTypes().isEmpty()) {
            detail = "`Accept` allows none of " + MediaType.toString(unacceptable.getSupportedMediaTypes());
        }
        return Problem.ofStatus(e.getStatusCode().value(), detail);
    }
}
