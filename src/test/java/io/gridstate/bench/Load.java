package io.gridstate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridstate.Recording;
import io.gridstate.ServiceProcess;
import io.gridstate.estimator.Method;
import io.gridstate.linalg.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.stat.StatUtils;

/**
 * Measures the packaged service over loopback: {@code ./mvnw -q -Pload}, or with {@code -Dargs="batch memory fleet
 * largest"} some of its parts. It starts and ends its own servers, and takes about three minutes.
 */
public final class Load {
    static final Recording STREAM = new Recording(1);

    private Load() {}

    public static void main(String[] arguments) throws IOException {
        List<String> parts =
                arguments.length == 0 ? List.of("batch", "memory", "fleet", "largest") : List.of(arguments);
        System.out.printf(
                "%d cores, Java %s, %s kernels%n",
                Runtime.getRuntime().availableProcessors(), Runtime.version(), Matrix.kernels());
        if (parts.contains("batch")) {
            try (ServiceProcess service = start("2g")) {
                new BatchLoad(service, Method.SA_UKF).report();
                new BatchLoad(service, Method.DEFAULT).report();
            }
        }
        if (parts.contains("memory")) {
            try (ServiceProcess service = start("512m")) {
                new FleetLoad(service).reportMemory(10_000);
            }
        }
        if (parts.contains("fleet") || parts.contains("largest")) {
            try (ServiceProcess service = start("4g")) {
                FleetLoad fleet = new FleetLoad(service);
                fleet.reportLatency(500);
                if (parts.contains("largest")) {
                    fleet.reportLargest(500);
                }
            }
        }
    }

    /** Posts, reads the whole reply, and gives its first bytes. */
    static String post(ServiceProcess service, String path, byte[] body) throws IOException {
        HttpURLConnection call = service.open("POST", path, body);
        if (call.getResponseCode() != 200) {
            throw new IOException(new String(call.getErrorStream().readAllBytes(), UTF_8));
        }
        try (InputStream in = call.getInputStream()) {
            String start = new String(in.readNBytes(400), UTF_8);
            byte[] buffer = new byte[1 << 16];
            while (in.read(buffer) >= 0) {
                // Parsing the reply is the client's own cost.
            }
            return start;
        }
    }

    static double percentile(double[] values, double percent) {
        return StatUtils.percentile(values, percent);
    }

    private static ServiceProcess start(String heap) throws IOException {
        List<String> options = new ArrayList<>(List.of("--add-modules=jdk.incubator.vector", "-Xmx" + heap));
        options.addAll(Arrays.stream(
                        System.getenv().getOrDefault("LOAD_JAVA_OPTIONS", "").split(" "))
                .filter(option -> !option.isEmpty())
                .toList());
        return new ServiceProcess(options);
    }
}
