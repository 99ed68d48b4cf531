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
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

/**
 * Every limit but the time for transfers at its default, which follows the heap. After each refusal the service must still
 * estimate. {@code -Dheap=256} is a long form.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LimitsIT {
    private static final Recording STREAM = new Recording(3);
    private static final String BARE = "{\"deviceType\": \"gfm\", \"history\": {\"frames\": 0}}";
    private static final String FEED = "sessions/live/measurements";

    private static final int TRANSFER_SECONDS = 8;

    private ServiceProcess service;
    private JsonNode limits;
    private int frames;

    @BeforeAll
    void start() throws IOException {
        service = new ServiceProcess(
                ServiceProcess.quickStart(Integer.getInteger("heap", 160)),
                "--gridstate.limits.transfer-time=" + TRANSFER_SECONDS + "s");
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
        await().atMost(Duration.ofMinutes(2)).until(() -> service.metric("gridstate_requests_memory_bytes") == 0);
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
        refused(
                service.send(
                        "POST", FEED, gzipped(" ".repeat(limit("bytes") + 1).getBytes(UTF_8))),
                413,
                "bytes");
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
        refused(
                service.post(
                        "estimations",
                        "{\"session\": " + BARE + ", "
                                + times(limit("recording-frames") + 1).substring(1)),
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

        int length = limit("frames");
        String settings = "{\"id\": \"h%d\", \"deviceType\": \"gfm\", \"history\": {\"frames\": " + length + "}}";
        String times = times(length);
        int count = limit("history-memory") / (300 * length) + 1;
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
        String slow = "{\"duration\": 60, \"frameRate\": 30}";
        AtomicBoolean refused = new AtomicBoolean();
        atOnce(4 * limit("heavy-requests"), () -> {
            for (int k = 0; k < 20 && !refused.get(); k++) {
                HttpURLConnection call = service.open("POST", "simulations", slow.getBytes(UTF_8));
                if (call.getResponseCode() == 429 && !refused.getAndSet(true)) {
                    assertThat(call.getHeaderField("Retry-After")).isEqualTo("1");
                    assertThat(new String(call.getErrorStream().readAllBytes(), UTF_8))
                            .contains("heavy-requests");
                    service.post(FEED, STREAM.batch(0, 0)).expect(200);
                }
                call.disconnect();
            }
            return null;
        });
        assertThat(refused).isTrue();
    }

    @Test
    void sendersThatStallOrDripHoldNothingAndAreEnded() throws Exception {
        List<Socket> senders = new ArrayList<>();
        try {
            for (int k = 0; k < 3; k++) {
                senders.add(startPost(FEED, 1 << 20));
                senders.add(startPost("estimations", limit("bytes")));
                senders.add(open(String.join(
                        "\r\n",
                        "POST /api/v1/estimations HTTP/1.1",
                        "Host: localhost",
                        "Transfer-Encoding: chunked",
                        "Content-Type: multipart/form-data; boundary=b",
                        "",
                        "ffff",
                        "--b",
                        "")));
            }
            service.post(FEED, STREAM.batch(0, 0)).expect(200);
            service.post("estimations", STREAM.whole(BARE, 5)).expect(200);

            await().atMost(Duration.ofMinutes(1))
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> {
                        int answered = 0;
                        for (Socket sender : senders) {
                            if (sender.getInputStream().available() > 0) {
                                answered++;
                            } else {
                                sender.getOutputStream().write(' ');
                            }
                        }
                        return answered == senders.size();
                    });
            for (Socket sender : senders) {
                assertThat(new String(sender.getInputStream().readAllBytes(), UTF_8))
                        .startsWith("HTTP/1.1 408")
                        .contains("transfer-time");
            }
        } finally {
            for (Socket sender : senders) {
                sender.close();
            }
        }
    }

    /** Each batch is legal and light by its bytes, and their estimates together are more than the heap. */
    @Test
    void repliesThatAreNotReadAreCountedBeforeAnyFrameIsApplied() throws Exception {
        String settings =
                "{\"deviceType\": \"gfm\", \"method\": \"sa-ukf\", \"history\": {\"frames\": 0}, \"estimateParameters\": "
                        + Stream.of("k_p", "k_q", "l_g", "l_v")
                                .map(name -> "\"" + name + "\": {\"std\": 0.01}")
                                .collect(Collectors.joining(",", "{", "}}"));
        int length = limit("frames") / 8;
        byte[] batch = STREAM.batch(0, length).getBytes(UTF_8);
        Map<String, HttpURLConnection> calls = new ConcurrentHashMap<>();
        atOnce(24, () -> {
            String path = "sessions/"
                    + service.post("sessions", settings).expect(201).get("id").asString();
            calls.put(path, service.open("POST", path + "/measurements?covariance=full", batch));
            return calls.get(path).getResponseCode();
        });

        service.post(FEED, STREAM.batch(0, 0)).expect(200);
        assertThat(calls.values()).map(LimitsIT::status).containsOnly(200, 429);
        for (Map.Entry<String, HttpURLConnection> call : calls.entrySet()) {
            assertThat(service.get(call.getKey()).expect(200).get("frames").asInt())
                    .isEqualTo(status(call.getValue()) == 200 ? length : 0);
            call.getValue().disconnect();
            service.send("DELETE", call.getKey(), null).expect(204);
        }
    }

    @Test
    void theLargestSnapshotThatCanBeExportedCanBeImported() throws IOException {
        int length = limit("history-memory") / 420;
        service.post(
                        "sessions",
                        "{\"id\": \"long\", \"deviceType\": \"gfm\", \"history\": {\"frames\": " + length + "}}")
                .expect(201);
        for (int from = 0; from < length; from += limit("frames")) {
            service.post("sessions/long/measurements?estimates=last", times(from, from + limit("frames")))
                    .expect(200);
        }
        byte[] snapshot = service.get("sessions/long/snapshot").text().getBytes(UTF_8);
        assertThat(snapshot.length).isGreaterThan(limit("history-memory"));

        service.send("PUT", "sessions/long/snapshot?replace=true", snapshot).expect(200);
        service.send("DELETE", "sessions/long", null).expect(204);
        service.send("PUT", "sessions/long/snapshot", gzipped(snapshot)).expect(200);

        assertThat(Arrays.equals(service.get("sessions/long/snapshot").text().getBytes(UTF_8), snapshot))
                .isTrue();
        service.send("DELETE", "sessions/long", null).expect(204);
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
        double counted = -service.metric("gridstate_sessions_memory_bytes");
        List<String> ids = new ArrayList<>();
        ServiceProcess.Reply reply = service.post("sessions", BARE);
        for (; reply.status() == 201; reply = service.post("sessions", BARE)) {
            ids.add(reply.json().get("id").asString());
        }
        refused(reply, 409, "session");
        refused(service.post("sessions/swagger-example/measurements", STREAM.batch(0, 1)), 409, "session");
        counted += service.metric("gridstate_sessions_memory_bytes");
        long each = (service.liveHeap() - before) / ids.size();
        service.send("DELETE", "sessions/" + ids.get(0), null).expect(204);

        String largest = STREAM.whole("{\"deviceType\": \"gfm\", \"method\": \"sa-ukf\"}", limit("frames"));
        atOnce(limit("heavy-requests"), () -> {
            assertThat(service.post("estimations", largest).status()).isEqualTo(200);
            return null;
        });
        System.out.println(ids.size() + " sessions of " + each + " bytes");
        for (String id : ids) {
            service.send("DELETE", "sessions/" + id, null);
        }
        assertThat(counted / ids.size()).as("bytes counted for a session").isBetween(0.95 * each, 1.25 * each);
        assertThat(ids.size()).isBetween(limit("sessions") / 2, limit("sessions"));
    }

    private static void atOnce(int count, Callable<?> client) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            for (Future<?> done :
                    Stream.generate(() -> threads.submit(client)).limit(count).toList()) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }
    }

    private static String times(int count) {
        return times(0, count);
    }

    /** Frames without values cost the filter nothing, and the history as much as any. */
    private static String times(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(k -> "{\"t\": " + k / 50.0 + "}")
                .collect(Collectors.joining(",", "{\"frames\": [", "]}"));
    }

    private static byte[] gzipped(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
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
