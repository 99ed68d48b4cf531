package io.gridstate.bench;

import io.gridstate.Recording;
import io.gridstate.ServiceProcess;
import io.gridstate.feed.Peer;
import io.gridstate.ingest.synchrophasor.SyntheticStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * A fleet over C37.118, from as many PDCs as it needs. The lag is the age of the oldest frame that some session has yet
 * to estimate, on the wire or in a backlog, to the nearest frame.
 */
final class FeedLoad {
    private static final int STATIONS_A_PDC = 150;
    private static final long FRAME_NANOS = 1_000_000_000 / Recording.RATE;

    /** Off the frames' beat, so that the looks fall anywhere between two of them. */
    private static final long LOOK_NANOS = 207_000_000;

    private static final double ALLOWED_MILLIS = 100;

    /** What the service had done when a frame was due. */
    private record Look(int frame, Duration processor, double allocated, String metrics) {}

    private final ServiceProcess service;
    private final FaultedFleet fleet;
    private final int devices;
    private final List<Peer> peers = new ArrayList<>();
    private final List<SyntheticStream> streams = new ArrayList<>();

    FeedLoad(ServiceProcess service, FaultedFleet fleet, int devices) {
        this.service = service;
        this.fleet = fleet;
        this.devices = devices;
        for (int first = 0; first < devices; first += STATIONS_A_PDC) {
            String[] stations = IntStream.range(first, Math.min(devices, first + STATIONS_A_PDC))
                    .mapToObj(device -> "S" + device)
                    .toArray(String[]::new);
            streams.add(new SyntheticStream(SyntheticStream.FLOAT_POLAR, stations).rate(Recording.RATE));
        }
    }

    Lags run() throws IOException {
        try {
            byte[][][] frames = encode();
            connect();
            long start = System.nanoTime();
            CompletableFuture<Void> sending =
                    CompletableFuture.runAsync(() -> send(frames, start), task -> new Thread(task).start());
            Lags lags = new Lags(fleet, ALLOWED_MILLIS);
            Look[] quiet = new Look[2];
            while (!sending.isDone()) {
                LockSupport.parkNanos(LOOK_NANOS);
                int due = (int) Math.min((System.nanoTime() - start) / FRAME_NANOS + 1, fleet.frames());
                lags.add(due, Math.max(0, due - leastEstimated()) * FRAME_NANOS / 1e6);
                int edge = due >= fleet.faultFrame() - Recording.RATE ? 1 : due >= fleet.firstMeasuredFrame() ? 0 : -1;
                if (edge >= 0 && quiet[edge] == null) {
                    quiet[edge] = new Look(
                            due,
                            service.processorTime(),
                            service.metric("jvm_gc_memory_allocated_bytes_total"),
                            service.get("/actuator/prometheus").text());
                }
            }
            sending.join();
            System.out.printf(
                    "feeds, %d inverters: %s%n    quiet batches estimated within 20, 50 and 200 ms: %s; %s; %s%n",
                    devices, lags, within(quiet, "0.02", "0.05", "0.2"), cost(quiet[0], quiet[1]), losses());
            return lags;
        } finally {
            for (Peer peer : peers) {
                peer.close();
            }
        }
    }

    private void connect() throws IOException {
        for (int device = 0; device < devices; device++) {
            service.post("sessions", """
                    {%s, "feed": {"id": "f%d", "station": "S%d"}, "base": {"mva": 100, "kv": 230, "hz": 60},
                     "channels": {"v": "V1", "i": "I1"}}""".formatted(fleet.session(device), device / STATIONS_A_PDC, device))
                    .expect(201);
        }
        for (SyntheticStream stream : streams) {
            Peer peer = new Peer();
            service.post("feeds", """
                    {"id": "f%d", "host": "127.0.0.1", "port": %d, "idCode": 7}""".formatted(peers.size(), peer.port())).expect(201);
            peers.add(peer);
            peer.open(stream.cfg2());
        }
    }

    /** By frame and PDC. It is done beforehand, since a PDC's own work is not the service's. */
    private byte[][][] encode() {
        byte[][][] frames = new byte[fleet.frames()][streams.size()][];
        for (int frame = 0; frame < frames.length; frame++) {
            int k = frame;
            Arrays.setAll(
                    frames[k],
                    pdc -> streams.get(pdc).data(k, 0, station -> fleet.values(pdc * STATIONS_A_PDC + station, k)));
        }
        return frames;
    }

    private void send(byte[][][] frames, long start) {
        try {
            for (int frame = 0; frame < frames.length; frame++) {
                Load.waitUntil(start + frame * FRAME_NANOS);
                for (int pdc = 0; pdc < peers.size(); pdc++) {
                    peers.get(pdc).send(frames[frame][pdc]);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private long leastEstimated() throws IOException {
        return service.get("feeds")
                .expect(200)
                .get("feeds")
                .valueStream()
                .mapToLong(feed ->
                        feed.get("frames").longValue() - feed.get("backlog").longValue())
                .min()
                .orElseThrow();
    }

    /** By each session's own count, once the service has had a moment to finish. */
    private String losses() throws IOException {
        Load.waitUntil(System.nanoTime() + 2_000_000_000L);
        long taken = 0;
        for (int pdc = 0; pdc < peers.size(); pdc++) {
            for (JsonNode session : service.get("feeds/f" + pdc).expect(200).get("sessions")) {
                taken += session.get("frames").longValue();
            }
        }
        return "%d of %d frames estimated".formatted(taken, (long) devices * fleet.frames());
    }

    private String cost(Look first, Look last) {
        double frames = last.frame - first.frame;
        return "%.2f cores and %.1f KB allocated a frame"
                .formatted(
                        last.processor.minus(first.processor).toNanos() / frames / FRAME_NANOS,
                        (last.allocated - first.allocated) / 1e3 / frames / devices);
    }

    private static List<String> within(Look[] quiet, String... seconds) {
        double all = bucket(quiet[1].metrics, "+Inf") - bucket(quiet[0].metrics, "+Inf");
        return List.of(seconds).stream()
                .map(bound -> "%.1f %%"
                        .formatted(100 * (bucket(quiet[1].metrics, bound) - bucket(quiet[0].metrics, bound)) / all))
                .toList();
    }

    private static double bucket(String metrics, String bound) {
        String name = "gridstate_feed_latency_seconds_bucket{le=\"" + bound + "\"}";
        return metrics.lines()
                .filter(line -> line.startsWith(name))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .sum();
    }
}
