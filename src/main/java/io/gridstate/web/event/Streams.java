package io.gridstate.web.event;

import io.gridstate.session.Monitoring;
import io.gridstate.session.SessionUpdate;
import io.gridstate.session.settings.SessionException;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.http.MediaType;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import tools.jackson.databind.json.JsonMapper;

/**
 * Serves the open streams, each from a thread of its own that polls the session's history. Nothing is pushed and nothing
 * is queued, so a reader that stalls blocks only its own thread, and any node of a cluster can serve any session.
 * {@code Admission} bounds their number.
 */
@Component
final class Streams {
    private static final Logger LOG = LoggerFactory.getLogger(Streams.class);
    private static final Duration POLL = Duration.ofMillis(50);
    private static final int POLLS_PER_HEARTBEAT = 40;
    private static final int ESTIMATES_PER_READ = 32;

    private final Monitoring monitoring;
    private final JsonMapper json;
    private final ExecutorService threads;

    Streams(Monitoring monitoring, JsonMapper json) {
        this.monitoring = monitoring;
        this.json = json;
        var factory = new CustomizableThreadFactory("stream-");
        factory.setDaemon(true);
        threads = Executors.newCachedThreadPool(factory);
    }

    /** The first read is the caller's, so that a missing session is refused before the stream begins. */
    ResponseBodyEmitter open(String id, SessionUpdate.@Nullable Position after, boolean estimates, boolean follow) {
        int most = estimates ? ESTIMATES_PER_READ : 0;
        SessionUpdate first = monitoring.feed(id, after, null, most);
        Stream stream = new Stream(id, most, follow, new StreamText(json, id, after));
        try {
            threads.execute(() -> stream.run(first));
        } catch (RejectedExecutionException stopping) {
            throw new ProblemException(Problem.of(503, "unavailable", "the service is shutting down"));
        }
        return stream.emitter;
    }

    /** A graceful shutdown waits for every request, and a stream would never finish by itself. */
    @EventListener(ContextClosedEvent.class)
    void endAll() {
        threads.shutdownNow();
    }

    private final class Stream {
        private final ResponseBodyEmitter emitter = new ResponseBodyEmitter(0L);
        private final String id;
        private final int most;
        private final boolean follow;
        private final StreamText text;

        Stream(String id, int most, boolean follow, StreamText text) {
            this.id = id;
            this.most = most;
            this.follow = follow;
            this.text = text;
        }

        void run(SessionUpdate first) {
            try {
                try {
                    pump(first);
                } catch (SessionException gone) {
                    text.end(gone.refusal().code(), gone.refusal().detail());
                } catch (InterruptedException stopping) {
                    text.end("unavailable", "the service is shutting down; resume from this message's id");
                }
                send();
            } catch (IOException | IllegalStateException readerGone) {
                LOG.debug("A stream's reader has gone", readerGone);
            } finally {
                emitter.complete();
            }
        }

        private void pump(SessionUpdate first) throws IOException, InterruptedException {
            int idle = 0;
            for (SessionUpdate feed = first; ; feed = monitoring.feed(id, text.position(), feed.instance(), most)) {
                text.add(feed);
                if (idle >= POLLS_PER_HEARTBEAT) {
                    text.heartbeat();
                }
                idle = send() ? 0 : idle + 1;
                boolean caughtUp = feed.caughtUp();
                if (caughtUp && !follow) {
                    text.end("caught-up", "`follow` is false, and all that the session holds has been sent");
                    return;
                }
                Thread.sleep(caughtUp ? POLL.toMillis() : 0);
            }
        }

        private boolean send() throws IOException {
            byte[] bytes = text.take();
            if (bytes.length > 0) {
                emitter.send(bytes, MediaType.APPLICATION_OCTET_STREAM);
            }
            return bytes.length > 0;
        }
    }
}
