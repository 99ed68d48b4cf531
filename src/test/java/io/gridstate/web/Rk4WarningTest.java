package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class Rk4WarningTest extends ServiceTest {
    @Test
    void anRk4SessionIsWarnedOfARateThatItCannotBear() {
        JsonNode created =
                body(sending("{'deviceType': 'smib', 'method': 'rk4-ukf'}").post("/sessions"), 201);
        assertThat(each(created.get("warnings"), "code")).containsExactly("default-parameters", "rk4-rate-limit");
        String session = "/sessions/" + created.get("id").asString();

        JsonNode fast = measure(session, "{'frames': [{'t': 0, 'v_g': 1, 'p': 0.8}, {'t': 0.02, 'v_g': 1, 'p': 0.8}]}");
        JsonNode slow = measure(session, "{'frames': [{'t': 0.06, 'v_g': 1, 'p': 0.8}]}");

        assertThat(fast.get("warnings")).isEmpty();
        assertThat(each(slow.get("warnings"), "code")).containsExactly("rk4-rate-too-low");
        assertThat(slow.at("/warnings/0/message").asString()).contains("37");
    }

    @Test
    void anRk4SessionThatDivergesIsToldTheRateThatItNeeds() {
        String session = session("{'deviceType': 'gfm', 'method': 'rk4-ukf'}");

        JsonNode problem =
                problem(sending(steady(0, 0.02, 0.04)).post(session + "/measurements"), 422, "filter-diverged");

        assertThat(problem.get("detail").asString()).contains("2155");
    }
}
