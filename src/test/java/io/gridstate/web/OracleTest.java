package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** The paper's filters, through HTTP, against an independent NumPy implementation. */
class OracleTest extends ServiceTest {
    /** In standard deviations for a state; relative for the rest. */
    private static final double LIMIT = 1e-4;

    static List<Path> cases() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/oracle"))) {
            return files.filter(file -> file.toString().endsWith(".json"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void givesTheReferenceStatesCovariancesAndNis(Path file) {
        JsonNode reference = JSON.readTree(file);
        JsonNode expected = reference.get("expected");
        List<JsonNode> frames = reference.get("frames").valueStream().toList();
        String session = session(reference.get("session").toString());

        List<JsonNode> estimates = new ArrayList<>();
        for (var batch : List.of(frames.subList(0, 1), frames.subList(1, 8), frames.subList(8, frames.size()))) {
            String request = JSON.writeValueAsString(Map.of("frames", batch));
            JsonNode reply = body(sending(request).post(session + "/measurements?covariance=full"), 200);
            assertThat(reply.get("stateNames")).isEqualTo(reference.get("stateNames"));
            reply.get("estimates").forEach(estimates::add);
        }

        assertThat(estimates).hasSameSizeAs(frames);
        assertThat(estimates.get(0).get("nis").isNull()).isTrue();
        for (int k = 0; k < frames.size(); k++) {
            JsonNode estimate = estimates.get(k);
            assertThat(estimate.get("t")).isEqualTo(frames.get(k).get("t"));
            for (int i = 0; i < reference.get("stateNames").size(); i++) {
                double variance = expected.get("variance").get(k).get(i).doubleValue();
                assertClose(
                        estimate.get("state").get(i),
                        expected.get("state").get(k).get(i),
                        Math.sqrt(variance));
                assertClose(
                        estimate.get("variance").get(i),
                        expected.get("variance").get(k).get(i),
                        variance);
            }
            if (k > 0) {
                JsonNode nis = expected.get("nis").get(k);
                assertClose(estimate.get("nis"), nis, 1 + nis.doubleValue());
            }
        }
        JsonNode want = expected.get("lastCovariance");
        JsonNode got = estimates.get(frames.size() - 1).get("covariance");
        for (int i = 0; i < want.size(); i++) {
            for (int j = 0; j < want.size(); j++) {
                double scale =
                        want.get(i).get(i).doubleValue() * want.get(j).get(j).doubleValue();
                assertClose(got.get(i).get(j), want.get(i).get(j), Math.sqrt(scale));
            }
        }
    }

    private static void assertClose(JsonNode actual, JsonNode expected, double scale) {
        assertThat(actual.doubleValue()).isCloseTo(expected.doubleValue(), within(LIMIT * scale));
    }
}
