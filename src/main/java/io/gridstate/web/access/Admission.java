package io.gridstate.web.access;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.session.settings.Limits;
import io.gridstate.session.settings.SessionException;
import io.gridstate.web.JsonBody;
import io.gridstate.web.Payloads;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemAdvice;
import io.gridstate.web.problem.ProblemException;
import io.gridstate.web.problem.Problems;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Keeps the requests in progress within the heap. A heavy one needs one of a few places, a light one room for its body,
 * and a stream one of its own places. Each waits briefly for it, and is then refused before its body is read.
 */
@Component
final class Admission extends OncePerRequestFilter {

    private static final int LIGHT_BYTES = 1 << 20;

    /** A body's estimates and their text take some twenty times its own size. */
    private static final int HEAP_PER_LIGHT_BYTE = 128;

    /** How much of a body of unstated length is read to see whether it is light. */
    private static final int PEEK_BYTES = 1 << 16;

    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private static final Routes STREAMS = Routes.under("/api/v1", "/sessions/*/stream");
    private static final Routes SETTINGS = Routes.under("/api/v1", "/sessions", "/simulations", "/analyses/stability");
    private static final Routes HEAVY = Routes.under(
            "/api/v1",
            "/estimations",
            "/simulations",
            "/analyses/**",
            "/recordings/**",
            "/oscillations",
            "/sessions/*/oscillations",
            "/sessions/*/estimates",
            "/sessions/*/snapshot");

    private final Limits limits;
    private final Problems problems;
    private final Semaphore heavy;
    private final Semaphore lightBytes;
    private final Semaphore streams;

    Admission(Limits limits, Problems problems) {
        this.limits = limits;
        this.problems = problems;
        heavy = new Semaphore(limits.heavyRequests(), true);
        long room = Runtime.getRuntime().maxMemory() / HEAP_PER_LIGHT_BYTE;
        lightBytes = new Semaphore((int) Math.max(LIGHT_BYTES, Math.min(room, Integer.MAX_VALUE)), true);
        streams = new Semaphore(limits.streams());
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Admitted admitted;
        try {
            admitted = admit(request);
        } catch (IOException e) {
            problems.send(Problem.of(400, "missing-body", "the request's body did not arrive whole"), response);
            return;
        } catch (ProblemException | SessionException | IngestException e) {
            problems.send(ProblemAdvice.of(e), response);
            return;
        }
        try {
            chain.doFilter(admitted.request, response);
        } finally {
            if (request.isAsyncStarted()) {
                request.getAsyncContext().addListener(admitted);
            } else {
                admitted.leave();
            }
        }
    }

    private Admitted admit(HttpServletRequest request) throws IOException {
        if (STREAMS.matches(request)) {
            return enter(request, streams, 1, "streams", limits.streams() + " streams are open");
        }
        long length = request.getContentLengthLong();
        limits.forIngest().requireBytes(length);
        if (SETTINGS.matches(request) && !Payloads.isUpload(request)) {
            if (length > JsonBody.SETTINGS_BYTES) {
                throw JsonBody.settingsTooLarge();
            }
            PeekedRequest whole = new PeekedRequest(request, JsonBody.SETTINGS_BYTES + 1);
            if (whole.length() < 0) {
                throw JsonBody.settingsTooLarge();
            }
            return HEAVY.matches(request) ? enterHeavy(whole) : enterLight(whole, whole.length());
        }
        if (HEAVY.matches(request) || length > LIGHT_BYTES || Payloads.isUpload(request)) {
            return enterHeavy(request);
        }
        PeekedRequest peeked = new PeekedRequest(request, length < 0 ? PEEK_BYTES : 2);
        long known = length < 0 ? peeked.length() : length;
        return known < 0 || peeked.isCompressed() ? enterHeavy(peeked) : enterLight(peeked, known);
    }

    private Admitted enterHeavy(HttpServletRequest request) {
        return enter(request, heavy, 1, "heavy-requests", limits.heavyRequests() + " heavy requests are in progress");
    }

    private Admitted enterLight(HttpServletRequest request, long bytes) {
        return enter(
                request,
                lightBytes,
                (int) bytes,
                "request-memory",
                "the requests in progress fill their share of memory");
    }

    private static Admitted enter(HttpServletRequest request, Semaphore places, int count, String limit, String state) {
        try {
            // A request without a body, such as a health probe, never queues.
            if (count == 0 || places.tryAcquire(count, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                return new Admitted(request, places, count);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        String detail = state + "; try again shortly (the service's limit on " + limit + ")";
        throw new ProblemException(Problem.of(429, "too-busy", detail).past(limit));
    }

    /** A request that holds places until it has been answered. */
    private record Admitted(HttpServletRequest request, Semaphore places, int count) implements AsyncListener {
        void leave() {
            places.release(count);
        }

        @Override
        public void onComplete(AsyncEvent event) {
            leave();
        }

        @Override
        public void onStartAsync(AsyncEvent event) {
            event.getAsyncContext().addListener(this);
        }

        @Override
        public void onTimeout(AsyncEvent event) {}

        @Override
        public void onError(AsyncEvent event) {}
    }
}
