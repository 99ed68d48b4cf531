package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.restassured.response.Response;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SessionLifecycleTest extends ServiceTest {
    @Test
    void describesTheDeviceTypes() {
        assertThat(each(get("/device-types"), "name")).contains("smib", "gfm", "gfl", "sm");
        JsonNode smib = get("/device-types/smib");
        assertThat(each(smib.get("states"), "name")).containsExactly("delta", "omega", "p_f");
        assertThat(smib.at("/parameters/1").propertyNames())
                .contains("name", "unit", "meaning", "default", "min", "max");
        assertThat(problem(api().get("/device-types/GFM"), 404, "unknown-device-type")
                        .get("detail")
                        .asString())
                .contains("did you mean `gfm`");
    }

    @Test
    void createsReadsAndDeletesASession() {
        String settings = """
                {'id': 'plant-7', 'deviceType': 'gfm', 'method': 'be-ukf', 'parameters': {'k_p': 0.04},
                 'noise': {'input': 2e-4, 'output': [[2e-4, 1e-4], [1e-4, 2e-4]], 'process': {'omega_oc': 3e-5}},
                 'initial': {'state': {'theta_oc': 0.4}}, 'base': {'hz': 50}, 'estimateParameters': {'k_q': {'std': 0.01}}}""";
        Response reply = sending(settings).post("/sessions");
        JsonNode created = body(reply, 201);

        assertThat(reply.header("Location")).isEqualTo(url() + "/api/v1/sessions/plant-7");
        assertThat(created.get("method").asString()).isEqualTo("be-ukf");
        assertThat(List.of(
                        "/parameters/k_p",
                        "/parameters/omega_s",
                        "/noise/input/v_i",
                        "/noise/output/0/1",
                        "/noise/process/omega_oc",
                        "/initial/state/theta_oc",
                        "/base/hz",
                        "/estimateParameters/k_q/std"))
                .map(path -> created.at(path).doubleValue())
                .containsExactly(0.04, 1.0, 2e-4, 1e-4, 3e-5, 0.4, 50.0, 0.01);
        assertThat(created.at("/noise/process").size()).isEqualTo(13);
        assertThat(created.at("/stateNames/13").asString()).isEqualTo("k_q");
        assertThat(get("/sessions/plant-7")).isEqualTo(created);

        problem(sending("{'id': 'plant-7', 'deviceType': 'sm'}").post("/sessions"), 409, "session-exists");
        assertThat(get("/sessions/plant-7")).isEqualTo(created);

        api().delete("/sessions/plant-7").then().statusCode(204);
        problem(api().get("/sessions/plant-7"), 404, "session-not-found");
        problem(api().delete("/sessions/plant-7"), 404, "session-not-found");
        problem(sending(steady(0)).post("/sessions/plant-7/measurements"), 404, "session-not-found");
    }

    @Test
    void showsTheClockAndTheSetPointsThatWereFound() {
        String session = gfmSession();
        assertThat(get(session).get("clock").isNull()).isTrue();

        measure(session, steady(0, 0.5));

        JsonNode after = get(session);
        assertThat(after.get("clock").doubleValue()).isEqualTo(0.5);
        assertThat(after.get("frames").asInt()).isEqualTo(2);
        assertThat(after.at("/parameters/p_ref").doubleValue()).isCloseTo(0.83, within(0.02));
    }

    @Test
    void listsSessionsInPages() {
        List<String> created = List.of(gfmSession(), gfmSession(), gfmSession());
        int total = get("/sessions").get("total").asInt();

        List<String> ids = new ArrayList<>();
        int size = total / 2 + 1;
        for (int page = 0; page < 3; page++) {
            ids.addAll(each(get("/sessions?size=" + size + "&page=" + page).get("sessions"), "id"));
        }

        assertThat(ids).hasSize(total).isSorted().doesNotHaveDuplicates();
        assertThat(ids).map(id -> "/sessions/" + id).containsAll(created);
    }
}
