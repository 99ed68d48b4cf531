package io.gridstate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A single node with a data directory is killed while it writes checkpoints. {@code -Dkills=20} is the long form. */
class CrashIT {
    private static final int KILLS = Integer.getInteger("kills", 1);
    private static final int SESSIONS = 4;
    private static final int BATCH = 30;
    private static final Recording STREAM = new Recording(1);

    @TempDir
    Path data;

    @Test
    void resendingFromTheClockGivesTheUninterruptedResult() throws Exception {
        int sent = 0;
        int midWrite = 0;
        for (int kill = 0; kill < KILLS; kill++) {
            try (ServiceProcess node = start("1ms")) {
                for (int k = 0; kill == 0 && k < SESSIONS; k++) {
                    node.post("sessions", settings(k)).expect(201);
                }
                sent += 4 * BATCH;
                feed(node, sent);
                CompletableFuture<Void> killer = CompletableFuture.runAsync(() -> {
                    while (!isWriting()) {
                        Thread.onSpinWait();
                    }
                    node.kill();
                });
                sent = feedUntilDead(node, sent);
                killer.get(1, TimeUnit.MINUTES);
                midWrite += isWriting() ? 1 : 0;
            }
        }
        System.out.printf(
                "%d kill(s), %d of which left a checkpoint half written; %d frames a session%n", KILLS, midWrite, sent);

        try (ServiceProcess node = start("1h")) {
            assertThat(node.get("sessions/s0").expect(200).get("frames").asInt())
                    .as("frames that were saved")
                    .isPositive();
            feed(node, sent + BATCH);
            for (int k = 0; k < SESSIONS; k++) {
                JsonNode uninterrupted = node.post("estimations", STREAM.whole(settings(k), sent + BATCH))
                        .expect(200);
                assertThat(node.get("sessions/s" + k + "/estimates")
                                .expect(200)
                                .get("estimates")
                                .equals(uninterrupted.get("estimates")))
                        .isTrue();
            }
            assertThat(data.resolve("damaged")).doesNotExist();
            node.stop();
        }
        assertThat(savedFrames())
                .as("after a graceful shutdown")
                .containsExactlyElementsOf(Collections.nCopies(SESSIONS, sent + BATCH));
    }

    private ServiceProcess start(String interval) throws IOException {
        return new ServiceProcess(
                ServiceProcess.QUICK_START,
                "--gridstate.data.directory=" + data,
                "--gridstate.data.checkpoint-interval=" + interval);
    }

    private static String settings(int k) {
        return "{\"id\": \"s%d\", \"deviceType\": \"%s\", \"history\": {\"frames\": 20000}}"
                .formatted(k, k % 2 == 0 ? "gfm" : "gfl");
    }

    /** Brings each session up to a frame, from where its clock stands. */
    private static void feed(ServiceProcess node, int until) throws IOException {
        for (int k = 0; k < SESSIONS; k++) {
            JsonNode clock = node.get("sessions/s" + k).expect(200).get("clock");
            int next = clock.isNull() ? 0 : (int) Math.round(clock.doubleValue() * Recording.RATE) + 1;
            for (; next < until; next += BATCH) {
                node.post("sessions/s" + k + "/measurements?estimates=last", STREAM.batch(next, next + BATCH))
                        .expect(200);
            }
        }
    }

    private static int feedUntilDead(ServiceProcess node, int from) {
        int until = from;
        try {
            while (until < from + 500 * BATCH) {
                until += BATCH;
                feed(node, until);
            }
        } catch (IOException | JacksonException killed) {
            return until;
        }
        throw new AssertionError("No checkpoint was written");
    }

    private boolean isWriting() {
        return !files(".tmp").isEmpty();
    }

    private List<Integer> savedFrames() throws IOException {
        List<Integer> frames = new ArrayList<>();
        for (Path file : files(".json.gz")) {
            try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
                frames.add(JsonMapper.shared().readTree(in).get("frames").asInt());
            }
        }
        return frames;
    }

    private List<Path> files(String suffix) {
        try (Stream<Path> files = Files.list(data)) {
            return files.filter(file -> file.toString().endsWith(suffix)).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
