package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class FleetTest extends ServiceTest {
    @Test
    void answersInOrderAndABadBatchFailsAlone() {
        List<String> fleet = Stream.generate(this::gfmSession).limit(4).toList();

        JsonNode reply = send(
                batch(fleet.get(0), steady(0, 0.02)),
                batch(fleet.get(1), steady(0, "0.02, 'vr': 1")),
                batch("/sessions/nobody", steady(0)),
                batch(fleet.get(2), "{'frames': 7}"),
                batch(fleet.get(3), steady(0, 0.02, 0.04)),
                batch(fleet.get(0), steady(0.04)));

        JsonNode results = reply.get("results");
        assertThat(each(results, "status")).containsExactly("200", "400", "404", "400", "200", "200");
        assertThat(reply.get("failed").asInt()).isEqualTo(3);
        assertThat(results.at("/1/error/code").asString()).isEqualTo("unknown-signal");
        assertThat(get(fleet.get(1)).get("frames").asInt()).isZero();
        assertThat(results.at("/5/estimates/0")).isEqualTo(results.at("/4/estimates/2"));
        JsonNode alone = measure(gfmSession(), steady(0, 0.02, 0.04));
        assertThat(((ObjectNode) results.get(4)).remove(List.of("sessionId", "status")))
                .isEqualTo(alone);
    }

    @Test
    void aBrokenBodyAppliesNothing() {
        String session = gfmSession();
        String good = batch(session, steady(0));

        problem(sending("{'batches': [" + good + ", {'frames': []}]}").post("/measurements"), 400, "missing-field");
        problem(sending("{'batches': [" + good + ", {").post("/measurements"), 400, "malformed-json");
        problem(sending("{}").post("/measurements"), 400, "missing-field");

        assertThat(get(session).get("frames").asInt()).isZero();
    }

    @Test
    void aLongBatchThatIsPartlyARetryComesBackWholeAndInOrder() {
        String session = gfmSession();
        Object[] times = IntStream.range(0, 900).mapToObj(k -> k / 50.0).toArray();
        measure(session, steady(Arrays.copyOf(times, 300)));

        JsonNode estimates = measure(session, steady(times)).get("estimates");

        JsonNode stored = get(session + "/estimates").get("estimates");
        assertThat(estimates.findValues("t")).hasSize(900).isEqualTo(stored.findValues("t"));
        assertThat(estimates.findValues("state")).isEqualTo(stored.findValues("state"));
    }

    @Test
    void theInfoEndpointNamesTheKernels() {
        assertThat(body(api().basePath("").get("/actuator/info"), 200)
                        .get("kernels")
                        .asString())
                .isEqualTo("vector");
    }

    private JsonNode send(String... batches) {
        return body(sending("{'batches': [" + String.join(", ", batches) + "]}").post("/measurements"), 200);
    }

    private static String batch(String session, String frames) {
        return "{'sessionId': '" + session.substring("/sessions/".length()) + "', " + frames.substring(1);
    }
}
