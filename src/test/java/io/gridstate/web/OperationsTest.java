package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.core.Hazelcast;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The service as it starts without any setting. */
class OperationsTest extends ServiceTest {
    @Test
    void needsNoKeyButRefusesOtherSites() {
        assertThat(api().basePath("").get("/access").asString())
                .isEqualTo("{\"keyRequired\":false,\"role\":\"write\"}");
        body(
                api().header("Host", "localhost:" + port)
                        .header("Origin", "http://localhost:" + port)
                        .get("/sessions?size=1"),
                200);

        problem(api().header("Host", "other.example").get("/sessions"), 403, "foreign-host");
        for (String path : List.of("/actuator/health/readiness", "/actuator/prometheus")) {
            for (String pod : List.of("10.1.2.3:8080", "[fd00::7]:8080")) {
                api().basePath("").header("Host", pod).get(path).then().statusCode(200);
            }
            problem(api().basePath("").header("Host", "10.1.2.3.example").get(path), 403, "foreign-host");
        }
        problem(api().header("Host", "10.1.2.3:8080").get("/sessions"), 403, "foreign-host");
        problem(api().header("Origin", "http://other.example").get("/sessions"), 403, "foreign-origin");
        problem(sending("{'deviceType': 'gfm'}").header("Origin", "null").post("/sessions"), 403, "foreign-origin");
    }

    @Test
    void metricsCountFramesAndRefusalsWithoutNamingASession() {
        String session = gfmSession();
        String ok = "gridstate_frames_total{status=\"ok\"}";
        double before = metric(ok);

        measure(session, steady(0, 0.02, 0.04));
        api().get(session + "-gone");

        assertThat(metric(ok) - before).isEqualTo(2);
        assertThat(metric("gridstate_step_seconds_count{method=\"sa-ukf\"}")).isPositive();
        assertThat(metric("gridstate_nis_count")).isPositive();
        assertThat(metric("gridstate_refusals_total{code=\"session-not-found\"}"))
                .isPositive();
        assertThat(metrics()).doesNotContain(session.substring("/sessions/".length()));
    }

    @Test
    void hazelcastDoesNotStartWithoutItsProfile() {
        assertThat(Hazelcast.getAllHazelcastInstances()).isEmpty();
    }

    private double metric(String name) {
        return metrics()
                .lines()
                .filter(line -> line.startsWith(name + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
                .sum();
    }

    private String metrics() {
        return api().basePath("").get("/actuator/prometheus").asString();
    }
}
