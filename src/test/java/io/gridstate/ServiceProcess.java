package io.gridstate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The packaged service as a process of its own, on loopback. */
public final class ServiceProcess implements AutoCloseable {
    /** For tests that start many processes and filter little. */
    public static final List<String> QUICK_START = quickStart(256);

    private static final Pattern STARTED = Pattern.compile("started on port (\\d+)");
    private static final Pattern HEAP_TOTAL = Pattern.compile("Total\\s+\\d+\\s+(\\d+)");
    private static final Path BIN = Path.of(System.getProperty("java.home"), "bin");

    static final String JAVA = BIN.resolve("java").toString();

    public record Reply(int status, String text) {
        public JsonNode json() {
            return JsonMapper.shared().readTree(text);
        }

        public JsonNode expect(int wanted) {
            if (status != wanted) {
                throw new AssertionError("Expected " + wanted + ", but got " + status + ": " + text);
            }
            return json();
        }
    }

    private final Path log;
    private final Process process;
    private volatile int port;

    public ServiceProcess(List<String> jvmOptions, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(JAVA));
        command.addAll(jvmOptions);
        command.addAll(ClassArchive.arguments());
        command.add("--server.port=0");
        command.addAll(List.of(arguments));
        log = Files.createTempFile(Path.of("target"), "service-", ".log");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    public static List<String> quickStart(int heapMegabytes) {
        return List.of("-Xmx" + heapMegabytes + "m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
    }

    /** Ports that are free now. */
    public static List<String> loopbackAddresses(int count) throws IOException {
        Set<String> addresses = new LinkedHashSet<>();
        while (addresses.size() < count) {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                addresses.add("127.0.0.1:" + socket.getLocalPort());
            }
        }
        return List.copyOf(addresses);
    }

    /** Waits for the service to listen. */
    public int port() {
        if (port == 0) {
            await().atMost(Duration.ofMinutes(3))
                    .until(() -> !process.isAlive() || STARTED.matcher(log()).find());
            Matcher started = STARTED.matcher(log());
            if (!started.find()) {
                throw new AssertionError("The service did not start:\n" + log());
            }
            port = Integer.parseInt(started.group(1));
        }
        return port;
    }

    public Reply get(String path) throws IOException {
        return send("GET", path, null);
    }

    public Reply post(String path, String body) throws IOException {
        return send("POST", path, body.getBytes(UTF_8));
    }

    /** A path without a leading slash lies under the API's. A body that starts with a letter is a table. */
    public Reply send(String method, String path, byte[] body) throws IOException {
        HttpURLConnection call = open(method, path, body);
        try (InputStream in = call.getResponseCode() < 400 ? call.getInputStream() : call.getErrorStream()) {
            return new Reply(call.getResponseCode(), in == null ? "" : new String(in.readAllBytes(), UTF_8));
        }
    }

    /** Sends the request, and leaves the reply to be read. */
    public HttpURLConnection open(String method, String path, byte[] body) throws IOException {
        URI url = URI.create("http://127.0.0.1:" + port() + (path.startsWith("/") ? "" : "/api/v1/") + path);
        HttpURLConnection call = (HttpURLConnection) url.toURL().openConnection();
        call.setRequestMethod(method);
        call.setReadTimeout(120_000);
        call.setRequestProperty("Accept", "*/*");
        if (body != null) {
            call.setRequestProperty("Content-Type", Character.isLetter(body[0]) ? "text/csv" : "application/json");
            call.setDoOutput(true);
            try (OutputStream out = call.getOutputStream()) {
                out.write(body);
            }
        }
        return call;
    }

    /** The bytes that survive a full collection. */
    public long liveHeap() throws IOException {
        Process histogram = new ProcessBuilder(
                        BIN.resolve("jcmd").toString(), Long.toString(process.pid()), "GC.class_histogram")
                .start();
        Matcher total = HEAP_TOTAL.matcher(new String(histogram.getInputStream().readAllBytes(), UTF_8));
        if (!total.find()) {
            throw new IOException("jcmd gave no histogram");
        }
        return Long.parseLong(total.group(1));
    }

    /** The value of a metric that has one series. */
    public double metric(String name) throws IOException {
        Matcher series = Pattern.compile("(?m)^" + name + "(?:\\{.*})? (\\S+)$")
                .matcher(get("/actuator/prometheus").text());
        if (!series.find()) {
            throw new IOException("There is no metric " + name);
        }
        return Double.parseDouble(series.group(1));
    }

    public Duration processorTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Such as STOP or CONT. */
    public void signal(String name) throws IOException {
        Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
        if (kill.onExit().join().exitValue() != 0) {
            throw new IOException("The service did not take SIG" + name);
        }
    }

    /** With SIGTERM. */
    public void stop() {
        process.destroy();
        process.onExit().join();
    }

    /** With SIGKILL. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
