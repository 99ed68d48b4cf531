package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One small file of each kind that recorders, historians and simulators write, through the service. Each folder's
 * {@code case.json} says why it is there, and what its right values are.
 */
class ExportedFilesTest extends ServiceTest {
    private static final Path FILES = Path.of("src/test/resources/files");
    private static final List<String> SIGNALS = List.of("v_r", "v_i", "i_r", "i_i");
    /** Their true times cannot be known. */
    private static final Map<String, String> REFUSED =
            Map.of("squeezed-stamps", "bunched-timestamps", "pandas2-to-json-us", "coarse-timestamps");

    static List<String> kinds() throws IOException {
        try (Stream<Path> folders = Files.list(FILES)) {
            return folders.filter(Files::isDirectory)
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void isReadRight(String kind) {
        Path folder = FILES.resolve(kind);
        for (JsonNode check : JSON.readTree(folder.resolve("case.json")).get("checks")) {
            String said;
            if (REFUSED.containsKey(kind)) {
                said = problem(
                                send(folder, check.get("files"), check.get("session"), "/estimations"),
                                400,
                                REFUSED.get(kind))
                        .get("detail")
                        .asString();
                assertThat(said).containsPattern(check.path("orSays").asString(""));
            } else {
                said = check.has("batches") ? sendBatches(folder, check) : readWhole(folder, check);
            }
            assertThat(said).containsPattern("(?i)" + check.path("says").asString(""));
        }
    }

    @Test
    void theNewSettingsAreKeptInASnapshot() {
        String session = session(
                "{'deviceType': 'gfm', 'base': {'mva': 150, 'dataMva': 100}, 'units': {'currentShift': -30}, 'format': {'start': '2024-03-14T10:15:00Z'}}");
        String snapshot = api().get(session + "/snapshot").asString();
        api().delete(session);
        assertThat(api().contentType("application/json")
                        .body(snapshot)
                        .put(session + "/snapshot")
                        .statusCode())
                .isEqualTo(200);

        assertThat(get(session).toString()).contains("\"dataMva\":100.0", "\"currentShift\":-30.0");
        assertThat(measure(session, steady(0.5)).at("/estimates/0/t").asString())
                .isEqualTo("2024-03-14T10:15:00.500Z");
    }

    private String sendBatches(Path folder, JsonNode check) {
        String session = session(check.get("session").toString());
        StringBuilder warnings = new StringBuilder();
        long fresh = 0;
        for (JsonNode batch : check.get("batches")) {
            JsonNode reply = body(upload(folder, batch).post(session + "/measurements"), 200);
            warnings.append(reply.path("warnings"));
            fresh = each(reply.get("estimates"), "status").stream()
                    .filter(status -> !status.matches("late|duplicate|waiting"))
                    .count();
        }
        assertThat(fresh)
                .isBetween(check.at("/fresh/0").asLong(), check.at("/fresh/1").asLong());
        return warnings.toString();
    }

    private String readWhole(Path folder, JsonNode check) {
        JsonNode seen =
                body(send(folder, check.get("files"), check.get("session"), "/recordings/inspect?frames=true"), 200);
        check.path("summary")
                .properties()
                .forEach(field -> assertClose(seen.get(field.getKey()), field.getValue(), 1.5e-3));
        JsonNode frames = seen.get("frames");
        if (check.has("frames")) {
            assertThat(frames).hasSize(check.at("/frames/count").asInt());
            for (int k = 0; k < check.at("/frames/rows").size(); k++) {
                JsonNode frame = frames.get(k * check.at("/frames/every").asInt());
                JsonNode row = check.at("/frames/rows/" + k);
                if (!row.get(0).isNull()) {
                    assertClose(frame.get("t"), row.get(0), 1.5e-3);
                }
                IntStream.range(0, 4)
                        .forEach(part -> assertClose(frame.get(SIGNALS.get(part)), row.get(part + 1), 3e-4));
            }
        } else {
            List<JsonNode> whole =
                    frames.valueStream().filter(frame -> frame.size() == 5).toList();
            assertThat(whole)
                    .hasSizeGreaterThanOrEqualTo(check.at("/steady/atLeast").asInt());
            whole.forEach(frame -> IntStream.range(0, 4)
                    .forEach(part ->
                            assertClose(frame.get(SIGNALS.get(part)), check.at("/steady/phasors/" + part), 3e-3)));
        }

        JsonNode suggested = ((ObjectNode) seen.get("suggestion")).set("deviceType", check.at("/session/deviceType"));
        JsonNode run = body(send(folder, check.get("files"), suggested, "/estimations"), 200);
        assertThat(run.get("estimates")).hasSameSizeAs(frames);
        if (check.has("suggest")) {
            return seen.get("warnings").toString() + run.path("warnings");
        }
        JsonNode given = body(send(folder, check.get("files"), check.get("session"), "/estimations"), 200);
        assertThat(given.get("estimates")).isEqualTo(run.get("estimates"));
        return given.path("warnings").toString();
    }

    private static void assertClose(JsonNode value, JsonNode expected, double tolerance) {
        if (expected.isNull()) {
            assertThat(value).isNull();
        } else {
            assertThat(number(value)).isCloseTo(number(expected), within(tolerance));
        }
    }

    private static double number(JsonNode value) {
        return value.isString() ? Instant.parse(value.asString()).toEpochMilli() / 1e3 : value.asDouble();
    }

    private Response send(Path folder, JsonNode files, JsonNode session, String route) {
        return upload(folder, files).multiPart("session", session.toString()).post(route);
    }

    private RequestSpecification upload(Path folder, JsonNode files) {
        RequestSpecification request = api();
        files.forEach(file -> request.multiPart(
                file.get(0).asString(), folder.resolve(file.get(1).asString()).toFile()));
        return request;
    }
}
