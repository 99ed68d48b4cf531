package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.http.ContentType;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** What a user is told of how far the estimates can be trusted. */
class TrustTest extends ServiceTest {
    private static final String MACHINE = "'deviceType': 'genrou', 'parameters': {'H': 4}";

    @Test
    void anUnstatedNoiseIsLearntAndShown() {
        String session = session("{" + MACHINE + "}");

        measure(session, noisy(0.002));

        JsonNode view = get(session);
        double deviation = view.at("/health/noise/outputStd/0").doubleValue();
        assertThat(deviation).isBetween(0.0016, 0.0025);
        assertThat(view.at("/noise/output/i_r").doubleValue()).isEqualTo(deviation * deviation);
        assertThat(view.at("/noise/accuracyClass").doubleValue()).isEqualTo(0.3);
        assertThat(view.at("/health/status").asString()).isEqualTo("healthy");
        assertThat(view.get("warnings")).isEmpty();
    }

    @Test
    void aNoiseThatIsOverstatedStaysAndIsPointedOut() {
        String session = session("{" + MACHINE + ", 'noise': {'input': 1e-4, 'output': 1e-4}}");

        measure(session, noisy(0.002));

        JsonNode view = get(session);
        assertThat(view.at("/noise/output/i_r").doubleValue()).isEqualTo(1e-4);
        assertThat(view.at("/noise/accuracyClass").doubleValue()).isZero();
        assertThat(view.at("/health/status").asString()).isEqualTo("cautious");
        assertThat(view.at("/health/message").asString()).contains("leave `noise` out");
    }

    @Test
    void anEstimateKeepsItsUsableFlagInTheHistoryAndAsADuplicate() {
        String session = session("{" + MACHINE + "}");
        String batch = steady(0, 0.11, 0.22, 0.33, 0.44).replace("0.33, 'v_r': 1.02", "0.33, 'v_r': null");
        List<String> expected = List.of("false", "false", "true", "false", "true");

        assertThat(each(measure(session, batch).get("estimates"), "usable")).isEqualTo(expected);
        assertThat(each(measure(session, batch).get("estimates"), "usable")).isEqualTo(expected);
        assertThat(each(get(session + "/estimates").get("estimates"), "usable")).isEqualTo(expected);
    }

    @Test
    void defaultParametersEarnAWarningThoughSetPointsAreGiven() {
        String settings = "{'deviceType': 'gfl', 'parameters': {'p_ref': 0.8, 'i_max': 1.2}}";
        String recording = steady(0, 0.02).replace("{'frames'", "{'session': " + settings + ", 'frames'");

        assertThat(each(get(session(settings)).get("warnings"), "code")).containsExactly("default-parameters");
        assertThat(each(body(sending(recording).post("/estimations"), 200).get("warnings"), "code"))
                .contains("default-parameters");
    }

    @Test
    void aSessionsOwnNoiseServesUnderAPaperMethodToo() {
        JsonNode noise = get(session("{" + MACHINE + "}")).get("noise");

        JsonNode view = get(session("{" + MACHINE + ", 'method': 'sa-ukf', 'noise': " + noise + "}"));

        assertThat(view.at("/noise/accuracyClass").doubleValue()).isZero();
        assertThat(each(view.get("warnings"), "code")).containsExactly("accuracy-class-ignored");
    }

    @Test
    void aTransformerMovesTheRotorAngleAndSurvivesASnapshot() {
        String near = session("{" + MACHINE + "}");
        String far = session("{" + MACHINE + ", 'transformer': {'shift': 30}}");
        String copy = far + "-copy";
        body(
                api().contentType(ContentType.JSON)
                        .body(api().get(far + "/snapshot").asByteArray())
                        .put(copy + "/snapshot"),
                200);

        double shift = measure(near, steady(0)).at("/estimates/0/state/0").doubleValue()
                - measure(copy, steady(0)).at("/estimates/0/state/0").doubleValue();

        assertThat(Math.toDegrees(shift)).isBetween(29.999, 30.001);
        assertThat(get(copy).at("/transformer/ratio").doubleValue()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'deviceType': 'sm', 'transformer': {'x': 12}                            | out-of-range   | transformer.x
            'deviceType': 'sm', 'transformer': {'ratio': 0}                         | out-of-range   | transformer.ratio
            'deviceType': 'sm', 'transformer': {'z': 0.1}                           | unknown-field  | transformer.z
            'deviceType': 'smib', 'transformer': {'x': 0.1}                         | not-applicable | transformer
            'deviceType': 'sm', 'noise': {'accuracyClass': -1}                      | out-of-range   | noise.accuracyClass
            """)
    void aSettingThatCannotBeUsedIsRefusedByName(String settings, String code, String field) {
        assertThat(problem(sending("{" + settings + "}").post("/sessions"), 400, code)
                        .get("field")
                        .asString())
                .isEqualTo(field);
    }

    private static String noisy(double noise) {
        Random random = new Random(1);
        return IntStream.range(0, 200)
                .mapToObj(k -> "{'t': %s, 'v_r': %s, 'v_i': %s, 'i_r': %s, 'i_i': %s}"
                        .formatted(
                                k / 25.0,
                                random.nextGaussian(1, noise),
                                random.nextGaussian(0, noise),
                                random.nextGaussian(0.8, noise),
                                random.nextGaussian(-0.1, noise)))
                .collect(Collectors.joining(", ", "{'frames': [", "]}"));
    }
}
