package io.gridstate.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.ingest.Payload;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConcurrentBatchesTest {
    private final SessionStore store = new InMemorySessionStore(HistoryBudget.unlimited());
    private final Sessions sessions =
            new Sessions(store, DeviceCatalogue.load(), Limits.DEFAULT, new SimpleMeterRegistry());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stop() {
        threads.shutdownNow();
    }

    @Test
    void aBatchSentByManyAtOnceIsAppliedOnce() throws Exception {
        Payload batch =
                new Payload(Files.readAllBytes(Path.of("http-examples/fault-recording.json")), "application/json");
        sessions.create(SessionDefinition.of("alone", "gfm"));
        sessions.create(SessionDefinition.of("shared", "gfm"));
        Summary alone = sessions.measure("alone", batch, ReplyOptions.DEFAULT).summary();

        Callable<Summary> send =
                () -> sessions.measure("shared", batch, ReplyOptions.DEFAULT).summary();
        List<Summary> replies = new ArrayList<>();
        for (Future<Summary> reply : threads.invokeAll(Collections.nCopies(8, send))) {
            replies.add(reply.get());
        }

        assertThat(replies).containsOnlyOnce(alone);
        assertThat(replies)
                .filteredOn(reply -> reply.count("duplicate") == alone.frames())
                .hasSize(7);
        assertThat(sessions.describe("shared").frames()).isEqualTo(alone.frames());
    }

    @Test
    void aBusySessionDoesNotHoldUpAnother() throws Exception {
        sessions.create(SessionDefinition.of("busy", "gfm"));
        sessions.create(SessionDefinition.of("idle", "gfm"));
        CompletableFuture<String> begun = new CompletableFuture<>();
        CompletableFuture<String> release = new CompletableFuture<>();
        Future<?> busy = threads.submit(() -> store.execute("busy", session -> {
            begun.complete(session.id());
            return release.join();
        }));
        begun.get(1, TimeUnit.MINUTES);

        SessionView idle = threads.submit(() -> sessions.describe("idle")).get(1, TimeUnit.MINUTES);

        assertThat(idle.settings().id()).isEqualTo("idle");
        assertThat(busy).isNotDone();
        release.complete("done");
    }
}
