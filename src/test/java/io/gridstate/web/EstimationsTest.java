package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.response.Response;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class EstimationsTest extends ServiceTest {
    private static final String GFM = "{'deviceType': 'gfm'}";

    @Test
    void answersWhatASessionWouldAndKeepsNothing() {
        JsonNode simulation = simulate("{'duration': 10, 'frameRate': 60}");
        JsonNode streamed =
                measure(session(simulation.get("session").toString()), "{'frames': " + simulation.get("frames") + "}");
        int before = get("/sessions?size=1").get("total").asInt();

        JsonNode reply = body(sending(simulation.toString()).post("/estimations"), 200);

        assertThat(reply.get("estimates"))
                .hasSameSizeAs(simulation.get("frames"))
                .isEqualTo(streamed.get("estimates"));
        assertThat(reply.get("events")).isEqualTo(streamed.get("events"));
        assertThat(reply.has("divergence")).isFalse();
        assertThat(reply.has("health")).isTrue();
        assertThat(get("/sessions?size=1").get("total").asInt()).isEqualTo(before);
    }

    @Test
    void smoothingLowersTheError() {
        ObjectNode simulation = (ObjectNode) simulate("{'device': 'G1'}");

        double filtered = speedError(simulation.put("smooth", false));
        double smoothed = speedError(simulation.put("smooth", true));

        assertThat(smoothed).isLessThan(filtered);
    }

    @Test
    void takesAnUploadAndAnswersATable() throws IOException {
        byte[] recording = Files.readAllBytes(Path.of("http-examples/fault-recording.json"));
        String asJson = "{'session': " + GFM + ", 'smooth': true, 'frames': "
                + JSON.readTree(recording).get("frames") + "}";

        Response reply = api().multiPart("session", GFM.replace('\'', '"'))
                .multiPart("file", "fault.json", recording)
                .multiPart("smooth", "true")
                .accept("text/csv")
                .post("/estimations");

        assertThat(reply.asString())
                .startsWith("t,status,theta_oc")
                .hasLineCount(JSON.readTree(recording).get("frames").size() + 1)
                .isEqualTo(
                        sending(asJson).accept("text/csv").post("/estimations").asString());
    }

    @Test
    void theSameUploadCanBeInspected() {
        Response reply = api().multiPart(
                        "session", Path.of("http-examples/session.json").toFile())
                .multiPart(
                        "frames", Path.of("http-examples/fault-recording.json").toFile())
                .post("/recordings/inspect");

        assertThat(body(reply, 200).toString()).contains("v_r");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDivergedFilterAnswersTheEstimatesUpToThatFrame(boolean smooth) {
        ObjectNode simulation = (ObjectNode) simulate("{'duration': 1}");
        simulation.put("smooth", smooth).withObject("/session").put("method", "rk4-ukf");

        JsonNode reply = body(sending(simulation.toString()).post("/estimations"), 200);

        int frame = reply.at("/divergence/frame").asInt();
        assertThat(frame).isPositive().isEqualTo(reply.get("estimates").size());
        assertThat(reply.at("/divergence/t")).isEqualTo(simulation.at("/frames/" + frame + "/t"));
        assertThat(each(reply.get("warnings"), "code")).contains("rk4-rate-too-low", "filter-diverged");
    }

    @Test
    void onlyWhatAppliesComesBesideTheState() {
        String limited = session("{'deviceType': 'gfm', 'parameters': {'i_max': 1.2}}");
        JsonNode adaptive = measure(limited, steady(0, 0.02, 0.04)).at("/estimates/2");

        assertThat(adaptive.get("limiting").doubleValue()).isBetween(0.0, 0.5);
        assertThat(adaptive.get("frequency").doubleValue()).isBetween(0.99, 1.01);
        assertThat(adaptive.get("noiseScale").doubleValue()).isGreaterThanOrEqualTo(1);
        assertThat(get(limited + "/estimates").at("/estimates/2")).isEqualTo(adaptive);
        assertThat(measure(session(GFM), steady(0, 0.02)).at("/estimates/1").propertyNames())
                .contains("frequency")
                .doesNotContain("limiting");
        assertThat(measure(gfmSession(), steady(0, 0.02)).at("/estimates/1").propertyNames())
                .doesNotContain("limiting", "frequency", "noiseScale");
    }

    @Test
    void aQuietRecordLeavesAParameterUndeterminedAndSaysSo() {
        String settings = "{'deviceType': 'sm', 'estimateParameters': {'H': {'std': 1}}}";
        String session = session(settings);

        JsonNode reply = measure(session, steady(0, 0.02, 0.04));

        assertThat(each(reply.get("calibration"), "name")).containsExactly("H");
        assertThat(reply.at("/calibration/0/determined").asBoolean()).isFalse();
        assertThat(each(reply.get("warnings"), "code")).contains("parameter-not-determined");
        assertThat(get(session).get("calibration")).isEqualTo(reply.get("calibration"));
        assertThat(get(gfmSession()).has("calibration")).isFalse();

        String paper = settings.replace("'sm',", "'sm', 'method': 'sa-ukf',");
        JsonNode once = body(
                sending("{'session': " + paper + ", " + steady(0, 0.02).substring(1))
                        .post("/estimations"),
                200);
        assertThat(once.get("calibration")).hasSize(1);
        assertThat(each(once.get("warnings"), "code")).contains("calibration-under-paper-method");
        assertThat(each(get(session(paper)).get("warnings"), "code"))
                .containsExactly("calibration-under-paper-method", "default-parameters");
    }

    @Test
    void aRestartAfterALongGapIsWarnedOf() {
        JsonNode reply = measure(session(GFM), steady(0, 0.02, 0.04, 3600));

        assertThat(each(reply.get("warnings"), "code")).contains("restarted-frames");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            []                                                            | wrong-type
            {'frames': []}                                                | missing-field
            {'session': {'deviceType': 'gfm'}}                            | missing-field
            {'session': 'gfm', 'frames': []}                              | wrong-type
            {'session': {'deviceTyp': 'gfm'}, 'frames': []}               | unknown-field
            {'session': {'deviceType': 'gfm'}, 'frames': [], 'smooth': 1} | wrong-type
            {'session': {'deviceType': 'gfm'}, 'frames': [], 'smoth': 1}  | unknown-field
            {'session': {'deviceType': 'gfm'}, 'frames': [                | malformed-json
            """)
    void refusesABodyOfTheWrongShape(String body, String code) {
        problem(sending(body).post("/estimations"), 400, code);
    }

    private JsonNode simulate(String request) {
        return body(sending(request).post("/simulations"), 200);
    }

    private double speedError(JsonNode simulation) {
        JsonNode reply = body(sending(simulation.toString()).post("/estimations"), 200);
        int column = reply.get("stateNames")
                .valueStream()
                .map(JsonNode::asString)
                .toList()
                .indexOf("omega");
        return IntStream.range(0, reply.get("estimates").size())
                .mapToDouble(
                        k -> reply.at("/estimates/" + k + "/state/" + column).doubleValue()
                                - simulation.at("/truth/omega/" + k).doubleValue())
                .map(error -> error * error)
                .sum();
    }
}
