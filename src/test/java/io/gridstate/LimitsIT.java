package io.gridstate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/** Every limit at its default under a heap of 256 MB. After each refusal the service must still estimate. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LimitsIT {
    private static final Recording STREAM = new Recording(3);
    private static final String BARE = "{\"deviceType\": \"gfm\", \"history\": {\"frames\": 0}}";
    private static final String FEED = "sessions/live/measurements";

    private ServiceProcess service;
    private JsonNode limits;
    private int frames;

    @BeforeAll
    void start() throws IOException {
        service = new ServiceProcess(ServiceProcess.QUICK_START);
        limits = service.get("/actuator/info").expect(200).get("limits");
        service.post("sessions", "{\"id\": \"live\", \"deviceType\": \"gfm\"}").expect(201);
    }

    @AfterEach
    void goesOnServing() throws IOException {
        service.post(FEED, STREAM.batch(frames, frames + 2)).expect(200);
        frames += 2;
        assertThat(service.get("sessions/live").expect(200).get("frames").asInt())
                .isEqualTo(frames);
        assertThat(service.log()).doesNotContain("OutOfMemoryError", "ERROR");
    }

    @AfterAll
    void stop() {
        service.kill();
    }

    @Test
    void bytesAsDeclaredAndAfterDecompression() throws IOException {
        try (Socket socket = startPost(FEED, limit("bytes") + 1)) {
            assertThat(head(socket)).startsWith("HTTP/1.1 413");
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(" ".repeat(limit("bytes") + 1).getBytes(UTF_8));
        }
        refused(service.send("POST", FEED, packed.toByteArray()), 413, "bytes");
        refused(service.post("sessions", " ".repeat(300_000) + BARE), 413, "settings");
    }

    @Test
    void frames() throws IOException {
        String tooMany = STREAM.batch(0, limit("frames") + 1);
        refused(service.post(FEED, tooMany), 413, "frames");
        refused(
                service.post("measurements", "{\"batches\": [{\"sessionId\": \"live\", " + tooMany.substring(1) + "]}"),
                413,
                "frames");
        refused(service.post(FEED + "?covariance=full", STREAM.batch(0, limit("frames") / 4)), 413, "frames");
    }

    @Test
    void columnsNestingAndNumberLength() throws IOException {
        String columns =
                IntStream.range(0, limit("columns")).mapToObj(k -> ",c" + k).collect(Collectors.joining());
        refused(
                service.post(
                        FEED, "t,v_r,v_i,i_r,i_i" + columns + "\n9,1,0,1,0" + ",0".repeat(limit("columns")) + "\n"),
                413,
                "columns");
        String deep = "[".repeat(limit("nesting")) + "]".repeat(limit("nesting"));
        refused(service.post("estimations", "{\"truth\": " + deep + "}"), 413, "nesting");
        String number = "0." + "1".repeat(limit("number-length") + 1);
        refused(service.post("sessions", "{\"base\": {\"hz\": " + number + "}}"), 413, "number-length");
        refused(service.post(FEED, "{\"frames\": [{\"t\": 9, \"v_r\": " + number + "}]}"), 413, "number");
    }

    @Test
    void simulationAndSmoothing() throws IOException {
        refused(service.post("simulations", "{\"duration\": 60, \"frameRate\": 1000}"), 413, "simulation-frames");
        refused(
                service.post("estimations?smooth=true", STREAM.whole(BARE, limit("smoothing-frames") + 1)),
                413,
                "smoothing-frames");
    }

    @Test
    void historyMemory() throws IOException {
        refused(
                service.post("sessions", "{\"deviceType\": \"gfm\", \"history\": {\"frames\": 1000000}}"),
                409,
                "history-memory");

        String settings = "{\"id\": \"h%d\", \"deviceType\": \"gfm\", \"history\": {\"frames\": 20000}}";
        String times = IntStream.range(0, 20_000)
                .mapToObj(k -> "{\"t\": " + k / 50.0 + "}")
                .collect(Collectors.joining(",", "{\"frames\": [", "]}"));
        int count = limit("history-memory") / 6_000_000 + 1;
        for (int k = 0; k < count; k++) {
            service.post("sessions", settings.formatted(k)).expect(201);
        }
        String last = "";
        for (int k = 0; k < count; k++) {
            last = service.post("sessions/h" + k + "/measurements?estimates=last", times)
                    .expect(200)
                    .toString();
        }
        assertThat(last).contains("history-limited");
        refused(service.post("sessions", settings.formatted(count)), 409, "history-memory");
        for (int k = 0; k < count; k++) {
            service.send("DELETE", "sessions/h" + k, null).expect(204);
        }
    }

    /** Every batch starts at frame 0, so whatever the order, a sound history is a beginning of the whole one. */
    @Test
    void writersReadersAndDeletersOfOneSession() throws Exception {
        String settings = "{\"id\": \"shared\", \"deviceType\": \"gfm\"}";
        List<JsonNode> whole = service.post("estimations", STREAM.whole(settings, 30))
                .expect(200)
                .get("estimates")
                .valueStream()
                .toList();
        AtomicInteger checked = new AtomicInteger();
        Callable<Void> client = () -> {
            for (int k = 0; k < 20; k++) {
                assertThat(service.post("sessions", settings).status()).isIn(201, 409);
                assertThat(service.post("sessions/shared/measurements", STREAM.batch(0, 10 + k))
                                .status())
                        .isIn(200, 404);
                ServiceProcess.Reply read = service.get("sessions/shared/estimates");
                assertThat(read.status()).isIn(200, 404, 429);
                List<JsonNode> held =
                        read.json().path("estimates").valueStream().toList();
                assertThat(held).isEqualTo(whole.subList(0, held.size()));
                checked.addAndGet(held.size());
                if (k % 4 == 3) {
                    assertThat(service.send("DELETE", "sessions/shared", null).status())
                            .isIn(204, 404);
                }
            }
            return null;
        };
        atOnce(4, client);
        assertThat(checked).hasPositiveValue();
    }

    @Test
    void heavyRequestsWaitWhileLightOnesPass() throws Exception {
        List<Socket> uploads = new ArrayList<>();
        try {
            for (int k = 0; k < limit("heavy-requests"); k++) {
                uploads.add(startPost("estimations", 1000));
            }
            HttpURLConnection refusal = await().atMost(Duration.ofMinutes(1))
                    .until(() -> service.open("GET", "sessions/live/estimates", null), call -> status(call) == 429);
            assertThat(refusal.getHeaderField("Retry-After")).isEqualTo("1");
            assertThat(new String(refusal.getErrorStream().readAllBytes(), UTF_8))
                    .contains("heavy-requests");
            goesOnServing();
        } finally {
            for (Socket upload : uploads) {
                upload.close();
            }
        }
        service.get("sessions/live/estimates").expect(200);
    }

    @Test
    void streams() throws IOException {
        List<Socket> streams = new ArrayList<>();
        try {
            for (int k = 0; k < limit("streams"); k++) {
                streams.add(open("GET /api/v1/sessions/live/stream HTTP/1.1\r\nHost: localhost\r\n\r\n"));
            }
            for (Socket stream : streams) {
                assertThat(head(stream)).startsWith("HTTP/1.1 200");
            }
            refused(service.get("sessions/live/stream"), 429, "streams");
        } finally {
            for (Socket stream : streams) {
                stream.close();
            }
        }
    }

    /** With the sessions at their limit, the largest batches that are allowed must still fit, all at once. */
    @Test
    void sessionsAreSmallAndLimited() throws Exception {
        long before = service.liveHeap();
        List<String> ids = new ArrayList<>();
        ServiceProcess.Reply reply = service.post("sessions", BARE);
        for (; reply.status() == 201; reply = service.post("sessions", BARE)) {
            ids.add(reply.json().get("id").asString());
        }
        refused(reply, 409, "sessions");
        assertThat(ids).hasSize(limit("sessions") - 1);
        refused(service.post("sessions/swagger-example/measurements", STREAM.batch(0, 1)), 409, "sessions");
        long each = (service.liveHeap() - before) / ids.size();
        service.send("DELETE", "sessions/" + ids.get(0), null).expect(204);

        String largest = STREAM.whole("{\"deviceType\": \"gfm\", \"method\": \"sa-ukf\"}", limit("frames"));
        atOnce(limit("heavy-requests"), () -> {
            assertThat(service.post("estimations", largest).status()).isEqualTo(200);
            return null;
        });
        System.out.println(ids.size() + " sessions of " + each + " bytes");
        assertThat(each).as("bytes a session").isLessThan(20_000);
    }

    private static void atOnce(int count, Callable<Void> client) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            for (Future<Void> done : threads.invokeAll(Collections.nCopies(count, client))) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }
    }

    private int limit(String name) {
        return limits.get(name).asInt();
    }

    private static void refused(ServiceProcess.Reply reply, int status, String limit) {
        assertThat(reply.expect(status).get("detail").asString()).contains("limit on " + limit);
    }

    /** A request whose body is still to come. */
    private Socket startPost(String path, int length) throws IOException {
        return open("POST /api/v1/" + path
                + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: " + length
                + "\r\n\r\n");
    }

    private Socket open(String request) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), service.port());
        socket.setSoTimeout(60_000);
        socket.getOutputStream().write(request.getBytes(UTF_8));
        return socket;
    }

    private static String head(Socket socket) throws IOException {
        return new String(socket.getInputStream().readNBytes(12), UTF_8);
    }

    private static int status(HttpURLConnection call) {
        try {
            return call.getResponseCode();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
