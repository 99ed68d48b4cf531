package io.gridstate.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gridstate.Recording;
import io.gridstate.ServiceProcess;
import io.gridstate.ServiceProcess.Reply;
import io.gridstate.faults.Ledger.State;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/**
 * Nodes are paused, cut off and killed while clients create, write, read and delete. The seed picks the faults, their
 * victims and their lengths. {@code -Dfaults=20 -Dseed=2} is a long form.
 */
class ClusterFaultsIT {
    private static final int FAULTS = Integer.getInteger("faults", 3);
    private static final long SEED = Long.getLong("seed", 1);
    /** Seconds until a silent node is given up. The service's default is 15. */
    private static final int SILENCE = Integer.getInteger("silence", 5);

    private static final int NODES = 3;
    private static final int SESSIONS = 18;
    private static final int BATCH = 3;
    private static final int LONGEST = 30 * BATCH;
    private static final Recording STREAM = new Recording(5);

    private enum Fault {
        PAUSE,
        CUT_OFF,
        KILL,
        /** Every node is alone, as when a switch fails. */
        CUT_ALL
    }

    private record Answer(Reply reply, boolean sentAgain) {}

    private final List<ServiceProcess> nodes = new CopyOnWriteArrayList<>();
    private final List<Ledger> ledgers =
            Stream.generate(Ledger::new).limit(SESSIONS).toList();
    private final ExecutorService clients = Executors.newCachedThreadPool();
    private final List<Future<?>> work = new ArrayList<>();
    private final Map<String, Integer> counts = new ConcurrentSkipListMap<>();
    private final Switchboard network = new Switchboard(NODES);
    private final List<String> ports = ServiceProcess.loopbackAddresses(NODES);
    private volatile int victim = -1;
    private volatile boolean running = true;

    ClusterFaultsIT() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        running = false;
        clients.shutdownNow();
        nodes.forEach(ServiceProcess::kill);
        network.close();
    }

    @Test
    void nothingAcknowledgedIsLostOrDoubledNoReadGoesBackAndNothingDeletedReturns() throws Exception {
        for (int node = 0; node < NODES; node++) {
            network.connect(node, Integer.parseInt(ports.get(node).replaceFirst(".*:", "")));
            nodes.add(start(node));
        }
        awaitWhole();
        Random random = new Random(SEED);
        for (int k = 0; k < SESSIONS; k++) {
            int session = k;
            Random own = new Random(random.nextLong());
            work.add(clients.submit(() -> write(session, own)));
        }
        Random ofReader = new Random(random.nextLong());
        work.add(clients.submit(() -> keepReading(ofReader)));

        for (Fault fault : schedule(random)) {
            int written = counts.getOrDefault("batches", 0);
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> counts.getOrDefault("batches", 0) > written + 2 * SESSIONS);
            awaitWhole();
            inflict(fault, random);
            count(fault.name());
            awaitWhole();
        }
        running = false;
        for (Future<?> client : work) {
            client.get(3, TimeUnit.MINUTES);
        }

        List<JsonNode> reference = nodes.get(0)
                .post("estimations", STREAM.whole("{\"deviceType\": \"sm\"}", LONGEST))
                .expect(200)
                .get("estimates")
                .valueStream()
                .toList();
        for (int session = 0; session < SESSIONS; session++) {
            State last = ledgers.get(session).latest();
            Reply history = insist(random, true, "GET", "sessions/s" + session + "/estimates", null).reply;
            assertThat(history.expect(last.equals(State.ABSENT) ? 404 : 200)
                            .path("estimates")
                            .valueStream())
                    .as("the history of s%s", session)
                    .containsExactlyElementsOf(reference.subList(0, last.frames()));
        }
        System.out.println("Seed " + SEED + ": " + counts);
        assertThat(ledgers).flatMap(Ledger::violations).isEmpty();
        assertThat(counts).containsKeys("creations", "deletions", "reads", "sent again");
    }

    /** Each kind in turn, in a random order. The first round leaves out the slowest. */
    private static List<Fault> schedule(Random random) {
        List<Fault> faults = new ArrayList<>();
        while (faults.size() < FAULTS) {
            List<Fault> round = new ArrayList<>(List.of(Fault.values()).subList(0, faults.isEmpty() ? 3 : 4));
            Collections.shuffle(round, random);
            faults.addAll(round);
        }
        return faults.subList(0, FAULTS);
    }

    private void inflict(Fault fault, Random random) throws Exception {
        int node = random.nextInt(NODES);
        // The first are long enough for the others to go on alone. Later ones may end just as those give the node up.
        double silences = counts.containsKey(fault.name()) ? 0.5 + 2 * random.nextDouble() : 2.2;
        System.out.printf("%tT %s of node %d%n", System.currentTimeMillis(), fault, node);
        victim = node;
        switch (fault) {
            case PAUSE -> nodes.get(node).signal("STOP");
            case CUT_OFF -> network.cutOff(node);
            case KILL -> nodes.get(node).kill();
            case CUT_ALL -> IntStream.range(0, NODES).forEach(network::cutOff);
        }
        if (fault == Fault.KILL) {
            nodes.set(node, start(node));
            nodes.get(node).port();
        } else {
            // These lie in wait for the moment at which the node comes back.
            for (int k = 0; k < 3 * SESSIONS; k++) {
                int session = k % SESSIONS;
                Thread.sleep((long) (1000 * silences * SILENCE / (3 * SESSIONS)));
                work.add(clients.submit(() -> read(node, session)));
            }
            nodes.get(node).signal("CONT");
            network.mend();
        }
        victim = -1;
    }

    /** One writer in three keeps calling the node that is in trouble. */
    private Void write(int session, Random random) throws InterruptedException {
        Ledger ledger = ledgers.get(session);
        boolean wary = session % 3 != 0;
        String path = "sessions/s" + session;
        for (int life = 0; running; Thread.sleep(random.nextInt(800))) {
            State now = ledger.latest();
            long began = System.nanoTime();
            State next;
            if (now.equals(State.ABSENT)) {
                next = new State(++life, 0);
                String settings = "{\"id\": \"s%d\", \"deviceType\": \"sm\", \"history\": {\"frames\": %d}}";
                Answer answer = insist(random, wary, "POST", "sessions", settings.formatted(session, LONGEST + life));
                answer.reply.expect(answer.sentAgain && answer.reply.status() == 409 ? 409 : 201);
                count("creations");
            } else if (now.frames() == LONGEST || random.nextInt(8) == 0) {
                next = State.ABSENT;
                Answer answer = insist(random, wary, "DELETE", path, null);
                answer.reply.expect(answer.sentAgain && answer.reply.status() == 404 ? 404 : 204);
                count("deletions");
            } else {
                next = new State(life, now.frames() + BATCH);
                Answer answer =
                        insist(random, wary, "POST", path + "/measurements", STREAM.batch(now.frames(), next.frames()));
                JsonNode statuses = answer.reply.expect(200).at("/summary/statuses");
                assertThat(statuses.has("late") || (statuses.has("duplicate") && !answer.sentAgain))
                        .as("s%s got %s for new frames", session, statuses)
                        .isFalse();
                count("batches");
            }
            ledger.wrote(next, began, System.nanoTime());
            // A session that stays deleted for a while is one that a returning node could bring back.
            Thread.sleep(next.equals(State.ABSENT) && victim >= 0 ? 1000L * SILENCE : 0);
        }
        return null;
    }

    /** Sends a request to one node after another until one gives an outcome. */
    private Answer insist(Random random, boolean wary, String method, String path, String body)
            throws InterruptedException {
        for (boolean again = false; ; again = true) {
            int node = random.nextInt(NODES);
            try {
                Reply reply = nodes.get(wary && node == victim ? (node + 1) % NODES : node)
                        .send(method, path, body == null ? null : body.getBytes(UTF_8));
                if (reply.status() != 503 && reply.status() != 429 && isWhole(reply)) {
                    return new Answer(reply, again);
                }
            } catch (IOException killed) {
                count("broken connections");
            }
            count("sent again");
            Thread.sleep(200);
        }
    }

    private Void keepReading(Random random) throws InterruptedException {
        for (; running; Thread.sleep(30)) {
            int node = random.nextInt(NODES);
            read(node == victim ? (node + 1) % NODES : node, random.nextInt(SESSIONS));
        }
        return null;
    }

    private void read(int node, int session) {
        long began = System.nanoTime();
        try {
            Reply reply = nodes.get(node).get("sessions/s" + session);
            if (reply.status() == 503 || !isWhole(reply)) {
                count("reads refused");
                return;
            }
            State seen = reply.status() == 404
                    ? State.ABSENT
                    : new State(
                            reply.expect(200).at("/history/frames").asInt() - LONGEST,
                            reply.json().get("frames").asInt());
            ledgers.get(session).read(seen, began, System.nanoTime());
            count("reads");
        } catch (IOException killed) {
            count("broken connections");
        }
    }

    /** A node may be killed in the middle of a reply. */
    private static boolean isWhole(Reply reply) {
        try {
            return reply.status() == 204 || reply.json().isObject();
        } catch (RuntimeException cutShort) {
            return false;
        }
    }

    private ServiceProcess start(int node) throws IOException {
        return new ServiceProcess(
                ServiceProcess.QUICK_START,
                "--spring.profiles.active=cluster",
                "--gridstate.cluster.address=" + network.addresses().get(node),
                "--gridstate.cluster.listen=" + ports.get(node),
                "--gridstate.cluster.silence=" + SILENCE + "s",
                "--gridstate.cluster.members=" + String.join(",", network.addresses()));
    }

    private void awaitWhole() {
        await().atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofMillis(500))
                .during(Duration.ofSeconds(1))
                .ignoreException(IOException.class)
                .until(() -> {
                    for (ServiceProcess node : nodes) {
                        String metrics = node.get("/actuator/prometheus").text();
                        if (!metrics.contains("gridstate_cluster_members 3")
                                || !metrics.contains("gridstate_cluster_safe 1")) {
                            return false;
                        }
                    }
                    return true;
                });
    }

    private void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }
}
