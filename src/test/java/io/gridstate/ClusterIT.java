package io.gridstate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridstate.feed.demonstration.DemonstrationPdc;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** One of three nodes, the one that runs a feed, is killed under load. {@code -Dsessions=60 -Dbatches=200} is the long form. */
class ClusterIT {
    private static final int SESSIONS = Integer.getInteger("sessions", 12);
    private static final int BATCHES = Integer.getInteger("batches", 24);
    private static final int BATCH = 6;
    private static final String EXCITER = """
            model MYAVR: exciter
              record k, te
              setpoint v_ref = v + e_fd / k
              e_fd = lag(k * (v_ref - v), te)
            """;
    private static final Recording STREAM = new Recording(2);

    private final List<ServiceProcess> nodes = new ArrayList<>();
    private final ExecutorService clients = Executors.newCachedThreadPool();
    private final CountDownLatch underWay = new CountDownLatch(SESSIONS * BATCHES / 3);
    private final AtomicInteger resent = new AtomicInteger();
    private final AtomicLong longestWait = new AtomicLong();

    private DemonstrationPdc pdc;

    @AfterEach
    void stop() {
        clients.shutdownNow();
        nodes.forEach(ServiceProcess::kill);
        Optional.ofNullable(pdc).ifPresent(DemonstrationPdc::close);
    }

    @Test
    void noAcknowledgedFrameIsLostOrAppliedTwice() throws Exception {
        List<String> members = ServiceProcess.loopbackAddresses(3);
        List<String> twoCores = new ArrayList<>(ServiceProcess.QUICK_START);
        twoCores.add("-XX:ActiveProcessorCount=2");
        for (String member : members) {
            nodes.add(new ServiceProcess(
                    twoCores,
                    "--spring.profiles.active=cluster",
                    "--gridstate.cluster.address=" + member,
                    "--gridstate.cluster.members=" + String.join(",", members)));
        }
        for (ServiceProcess node : nodes) {
            await().atMost(Duration.ofMinutes(3))
                    .until(() -> node.get("/actuator/prometheus").text().contains("gridstate_cluster_members 3"));
            node.get("/actuator/health/readiness").expect(200);
        }
        nodes.get(1).send("PUT", "models/MYAVR", EXCITER.getBytes(UTF_8)).expect(201);
        for (int k = 0; k < SESSIONS; k++) {
            nodes.get(k % 3).post("sessions", settings(k)).expect(201);
        }
        await().atMost(Duration.ofMinutes(1))
                .until(() -> nodes.get(0).get("/actuator/prometheus").text().contains("gridstate_cluster_safe 1"));

        int victim = connectToPdc(members);

        List<Future<Integer>> feeds = IntStream.range(0, SESSIONS)
                .mapToObj(k -> clients.submit(() -> feed(k)))
                .toList();
        assertThat(underWay.await(3, TimeUnit.MINUTES)).isTrue();
        nodes.get(victim).kill();
        assertThatTheFeedMoves(nodes.get((victim + 1) % 3), members.get(victim));
        for (Future<Integer> feed : feeds) {
            assertThat(feed.get(5, TimeUnit.MINUTES)).isEqualTo(BATCHES * BATCH);
        }

        System.out.printf(
                "%d frames, %d batches sent again, longest wait %d ms%n",
                SESSIONS * BATCHES * BATCH, resent.get(), longestWait.get() / 1_000_000);
        assertThat(resent).as("batches that met the killed node").hasPositiveValue();
        ServiceProcess survivor = nodes.get((victim + 1) % 3);
        assertThat(survivor.metric("jvm_threads_started_threads_total") - survivor.metric("jvm_threads_peak_threads"))
                .as("threads that came and went")
                .isLessThan(SESSIONS * BATCHES / 2.0);
        for (int k = 0; k < SESSIONS; k++) {
            JsonNode alone = survivor.post("estimations", STREAM.whole(settings(k), BATCHES * BATCH))
                    .expect(200);
            assertThat(survivor.get("sessions/s" + k).expect(200).get("frames").asInt())
                    .isEqualTo(BATCHES * BATCH);
            assertThat(survivor.get("sessions/s" + k + "/estimates")
                            .expect(200)
                            .get("estimates")
                            .equals(alone.get("estimates")))
                    .isTrue();
        }

        nodes.get((victim + 2) % 3).kill();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> survivor.get("/actuator/health/readiness").status() == 503);
        assertThat(survivor.get("sessions/s0").expect(503).get("code").asString())
                .isEqualTo("unavailable");
        survivor.get("/actuator/health/liveness").expect(200);
    }

    /** Gives the node that runs the feed. */
    private int connectToPdc(List<String> members) throws IOException {
        pdc = DemonstrationPdc.start(0);
        nodes.get(0).post("sessions", """
                {"id": "fed", "deviceType": "gfm", "feed": {"id": "pdc", "station": "G2"},
                 "base": {"mva": 1000, "kv": 345}, "channels": {"v": "V1", "i": "I1"}}""").expect(201);
        nodes.get(1)
                .post(
                        "feeds",
                        "{\"id\": \"pdc\", \"host\": \"127.0.0.1\", \"port\": %d, \"idCode\": 39}"
                                .formatted(pdc.port()))
                .expect(201);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> nodes.get(2)
                                .get("sessions/fed")
                                .expect(200)
                                .get("frames")
                                .asInt()
                        > 10);
        int running = 0;
        for (ServiceProcess node : nodes) {
            running += node.get("/actuator/prometheus").text().contains("gridstate_feeds 1") ? 1 : 0;
            assertThat(node.get("feeds/pdc/suggestions").expect(200).get("stations"))
                    .hasSize(10);
        }
        assertThat(running).isEqualTo(1);
        return members.indexOf(
                nodes.get(0).get("feeds/pdc").expect(200).get("node").asString());
    }

    private void assertThatTheFeedMoves(ServiceProcess survivor, String dead) throws IOException {
        long start = System.nanoTime();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> survivor.get("feeds/pdc")
                                .json()
                                .at("/sessions/0/frames")
                                .asInt(0)
                        > 0);
        System.out.printf("The feed's session had frames again after %d ms%n", (System.nanoTime() - start) / 1_000_000);
        assertThat(survivor.get("feeds/pdc").json().path("node").asString("")).isNotEqualTo(dead);
        assertThat(survivor.get("sessions/fed/events").expect(200).findValuesAsString("kind"))
                .contains("dropped-sensor");
        survivor.send("DELETE", "feeds/pdc", null);
    }

    /** The first is a plant with a model that was stored through another node. */
    private static String settings(int k) {
        if (k == 0) {
            return """
                    {"id": "s0", "deviceType": "plant", "parameters": {"exciter.k": 40}, "plant": {"dyr":
                     "1 'GENROU' 1 8 0.03 0.4 0.05 6.5 0 1.8 1.7 0.3 0.55 0.25 0.2 0 0 /\\n1 'MYAVR' 1 50 0.1 /"}}""";
        }
        return "{\"id\": \"s%d\", \"deviceType\": \"%s\"}".formatted(k, k % 2 == 0 ? "gfm" : "gfl");
    }

    /** Goes round the nodes, and never sends an acknowledged batch again. Gives the number of frames acknowledged. */
    private int feed(int session) {
        int acknowledged = 0;
        for (int turn = session; acknowledged < BATCHES * BATCH; turn++) {
            long start = System.nanoTime();
            try {
                ServiceProcess.Reply reply = nodes.get(turn % 3)
                        .post(
                                "sessions/s" + session + "/measurements",
                                STREAM.batch(acknowledged, acknowledged + BATCH));
                if (reply.status() != 503) {
                    acknowledged += reply.expect(200).get("estimates").size();
                    underWay.countDown();
                }
            } catch (IOException | JacksonException dead) {
                resent.incrementAndGet();
            }
            longestWait.accumulateAndGet(System.nanoTime() - start, Math::max);
        }
        return acknowledged;
    }
}
