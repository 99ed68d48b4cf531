package io.gridstate.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridstate.Recording;
import io.gridstate.ServiceProcess;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * A fleet of inverters, half of each kind, under the default method. Ten times a second one request carries the frames
 * of all and gets every estimate back. Latency counts from when a request was due, so a backlog shows in it.
 */
final class FleetLoad {
    private static final int POSTS_A_SECOND = 10;
    private static final int FRAMES_A_POST = Recording.RATE / POSTS_A_SECOND;
    private static final long PERIOD_NANOS = 1_000_000_000 / POSTS_A_SECOND;
    private static final int HISTORY_FRAMES = 600;
    private static final int MOST_DEVICES = 8000;

    /** A trial is given up when it is this far behind. */
    private static final double HOPELESS_MILLIS = 3000;

    private final ServiceProcess service;
    private int sessions;
    private int frame;

    FleetLoad(ServiceProcess service) {
        this.service = service;
    }

    void reportMemory(int devices) throws IOException {
        int group = 500;
        int frames = 30;
        grow(1, 0);
        post(body(0, 1, frames));
        long before = service.liveHeap();
        grow(devices, 0);
        for (int first = 0; first < devices; first += group) {
            post(body(first, first + group, frames));
        }
        long after = service.liveHeap();
        System.out.printf(
                "memory: %d running sessions without history hold %.1f KB each; %d MB of a 512 MB heap are live%n",
                devices, (after - before) / 1e3 / (devices - 1), after >> 20);
    }

    void reportLatency(int devices) throws IOException {
        grow(devices, HISTORY_FRAMES);
        warmUp(devices, 20);
        print(devices, run(devices, 30));
    }

    /** Grows the fleet by a fifth until it falls behind. */
    void reportLargest(int from) throws IOException {
        int largest = 0;
        for (int devices = from; devices <= MOST_DEVICES; devices = (devices * 6 / 5 + 49) / 50 * 50) {
            grow(devices, HISTORY_FRAMES);
            warmUp(devices, 1);
            double[] millis = run(devices, 6);
            print(devices, millis);
            if (!keepsUp(millis)) {
                break;
            }
            largest = devices;
        }
        System.out.println("largest fleet that keeps up: " + (largest == 0 ? "under " + from : largest));
    }

    /** No backlog is left: in the last two seconds most replies come before the next request is due. */
    private static boolean keepsUp(double[] millis) {
        double[] last = Arrays.copyOfRange(millis, Math.max(0, millis.length - 2 * POSTS_A_SECOND), millis.length);
        return millis[millis.length - 1] < HOPELESS_MILLIS && Load.percentile(last, 50) < PERIOD_NANOS / 1e6;
    }

    private static void print(int devices, double[] millis) {
        System.out.printf(
                "fleet of %d at %d fps, %d requests: p50 %.0f ms, p99 %.0f ms, %s%n",
                devices,
                Recording.RATE,
                millis.length,
                Load.percentile(millis, 50),
                Load.percentile(millis, 99),
                keepsUp(millis) ? "keeps up" : "falls behind");
    }

    private void warmUp(int devices, int seconds) throws IOException {
        for (int k = 0; k < seconds * POSTS_A_SECOND; k++) {
            post(next(devices));
        }
    }

    private double[] run(int devices, int seconds) throws IOException {
        double[] millis = new double[seconds * POSTS_A_SECOND];
        long start = System.nanoTime() + PERIOD_NANOS;
        for (int k = 0; k < millis.length; k++) {
            byte[] body = next(devices);
            long due = start + k * PERIOD_NANOS;
            while (System.nanoTime() < due) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            post(body);
            millis[k] = (System.nanoTime() - due) / 1e6;
            if (millis[k] > HOPELESS_MILLIS) {
                return Arrays.copyOf(millis, k + 1);
            }
        }
        return millis;
    }

    private void grow(int devices, int history) throws IOException {
        for (; sessions < devices; sessions++) {
            service.post(
                            "sessions",
                            "{\"id\": \"d%d\", \"deviceType\": \"%s\", \"history\": {\"frames\": %d}}"
                                    .formatted(sessions, sessions % 2 == 0 ? "gfm" : "gfl", history))
                    .expect(201);
        }
    }

    private byte[] next(int devices) {
        byte[] body = body(0, devices, FRAMES_A_POST);
        frame += FRAMES_A_POST;
        return body;
    }

    private byte[] body(int firstDevice, int endDevice, int frames) {
        StringBuilder json = new StringBuilder("{\"batches\":[");
        for (int device = firstDevice; device < endDevice; device++) {
            json.append(device == firstDevice ? "" : ",")
                    .append("{\"sessionId\":\"d")
                    .append(device)
                    .append("\",\"frames\":");
            Load.STREAM.append(json, frame, frame + frames, device).append('}');
        }
        return json.append("]}").toString().getBytes(UTF_8);
    }

    private void post(byte[] body) throws IOException {
        String start = Load.post(service, "measurements", body);
        if (!start.startsWith("{\"failed\":0,")) {
            throw new IOException("A batch was refused: " + start);
        }
    }
}
