package io.gridstate.bench;

import io.gridstate.ServiceProcess;
import java.io.IOException;
import java.util.List;

/** The processor time of all nodes for a quiet frame, with batches posted to one of them as fast as it answers. */
final class ClusterLoad {
    private static final int DEVICES = 100;
    private static final long ROUND_NANOS = 15_000_000_000L;
    private static final int MOST_ROUNDS_TO_WARM_UP = 30;

    /** The share of a round for which warm nodes still compile. Three that share two cores need minutes to get there. */
    private static final double WARM = 0.1;

    private final List<ServiceProcess> nodes;
    private int frame;

    ClusterLoad(List<ServiceProcess> nodes) {
        this.nodes = nodes;
    }

    void report() throws IOException {
        for (int device = 0; device < DEVICES; device++) {
            nodes.get(0)
                    .post("sessions", """
                            {"id": "d%d", "deviceType": "%s", "history": {"frames": %d}}""".formatted(
                                    device, device % 2 == 0 ? "gfm" : "gfl", FaultedFleet.HISTORY_FRAMES))
                    .expect(201);
        }
        micros(60);
        double compiling = 1;
        for (int round = 0; compiling > WARM && round < MOST_ROUNDS_TO_WARM_UP; round++) {
            double before = compilingMillis();
            micros(6);
            compiling = (compilingMillis() - before) * 1e6 / ROUND_NANOS;
        }
        System.out.printf(
                "%d %s node(s): a frame takes %.0f us in batches of 6, and %.0f us in batches of 60%n",
                nodes.size(), compiling > WARM ? "still compiling" : "warm", medianMicros(6), medianMicros(60));
    }

    private double medianMicros(int batch) throws IOException {
        return Load.percentile(new double[] {micros(batch), micros(batch), micros(batch)}, 50);
    }

    private double micros(int batch) throws IOException {
        long before = processorNanos();
        int first = frame;
        for (long end = System.nanoTime() + ROUND_NANOS; System.nanoTime() < end; frame += batch) {
            StringBuilder json = new StringBuilder("{\"batches\":[");
            for (int device = 0; device < DEVICES; device++) {
                json.append(device == 0 ? "" : ",")
                        .append("{\"sessionId\":\"d")
                        .append(device)
                        .append("\",\"frames\":");
                Load.STREAM.append(json, frame, frame + batch, device).append('}');
            }
            Load.postToFleet(nodes.get(0), Load.LAST, json.append("]}"));
        }
        return (processorNanos() - before) / 1e3 / DEVICES / (frame - first);
    }

    private double compilingMillis() throws IOException {
        double millis = 0;
        for (ServiceProcess node : nodes) {
            millis += node.metric("jvm_compilation_time_ms_total");
        }
        return millis;
    }

    private long processorNanos() {
        return nodes.stream().mapToLong(node -> node.processorTime().toNanos()).sum();
    }
}
