package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.FieldRecordings;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class RecordingsTest extends ServiceTest {
    private static final Path DIALECTS = Path.of("src/test/resources/dialects");
    private static final JsonNode MANIFEST = JSON.readTree(DIALECTS.resolve("manifest.json"));

    static List<String> dialects() {
        return List.copyOf(MANIFEST.get("files").propertyNames());
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void anExportGivesTheEstimatesOfTheCleanFrames(String name) throws IOException {
        ObjectNode settings = (ObjectNode) MANIFEST.get("session").deepCopy();
        JsonNode clean = measure(session(settings.toString()), "{'frames': " + MANIFEST.get("frames") + "}")
                .get("estimates");
        String session = session(
                settings.setAll((ObjectNode) MANIFEST.get("files").get(name)).toString());

        // What curl claims of any body, and with a query, so that Tomcat looks for parameters.
        JsonNode read = body(
                        api().contentType("application/x-www-form-urlencoded")
                                .body(Files.readString(DIALECTS.resolve(name), StandardCharsets.ISO_8859_1))
                                .post(session + "/measurements?estimates=all"),
                        200)
                .get("estimates");

        assertThat(read).hasSameSizeAs(clean);
        for (int frame = 0; frame < clean.size(); frame++) {
            for (int k = 0; k < clean.get(frame).get("state").size(); k++) {
                double deviation =
                        Math.sqrt(clean.get(frame).get("variance").get(k).asDouble());
                assertThat(read.get(frame).get("state").get(k).asDouble())
                        .isCloseTo(clean.get(frame).get("state").get(k).asDouble(), within(1e-3 * deviation));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "historian-wide.csv",
        "jsis.csv",
        "three-phase-load-convention.csv",
        "scada-power.csv",
        "excel-european.csv"
    })
    void inspectionSuggestsSettingsThatGiveTheTrueFrames(String name) {
        JsonNode reply = body(
                upload(DIALECTS.resolve(name))
                        .multiPart("session", "{\"base\": {\"mva\": 1000}}")
                        .post("/recordings/inspect?frames=true"),
                200);

        assertThat(reply.get("rate").asDouble()).isEqualTo(30);
        assertThat(reply.get("rows").asInt()).isEqualTo(45);
        for (String signal : List.of("v_r", "v_i", "i_r", "i_i")) {
            assertThat(reply.at("/frames/44/" + signal).asDouble())
                    .isCloseTo(MANIFEST.at("/frames/44/" + signal).asDouble(), within(1e-6));
        }
    }

    @Test
    void inspectionShowsAFileThatItCannotMap() {
        String table = "time,a [kV],note\n0,1,x\n0.1,,y\n0.2,3,z\n0.7,2,z\n";
        JsonNode reply = body(api().contentType("text/csv").body(table).post("/recordings/inspect"), 200);

        assertThat(reply.get("readable").asBoolean()).isFalse();
        assertThat(each(reply.get("warnings"), "code")).contains("no-suggestion");
        assertThat(reply.at("/gaps/0")).hasToString("{\"after\":0.2,\"seconds\":0.5}");
        assertThat(reply.at("/columns/0"))
                .hasToString(
                        "{\"name\":\"a [kV]\",\"unit\":\"kV\",\"type\":\"number\",\"missing\":1,\"min\":1.0,\"median\":2.0,\"max\":3.0}");
        assertThat(reply.at("/columns/1/type").asString()).isEqualTo("text");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            micro-pmu/pv_2017-10-10T124729_FG.csv,           133
            micro-pmu/pv_2017-11-19T091755_FG.csv,           134
            pandas/to_csv_complex.csv,                       24
            pandas/to_csv_local_semicolon_decimal_comma.csv, 24
            pandas/to_csv_utc.csv,                           24
            pandas/to_json_records.json,                     24
            pandas/to_json_split_iso.json,                   24
            comtrade/powerfactory/test_comtrade.cfg,         48
            """)
    void aFieldRecordingRunsUneditedUnderItsSuggestion(String name, int frames) {
        Path file = FieldRecordings.path(name);
        Path[] files = name.endsWith(".cfg")
                ? new Path[] {file, FieldRecordings.path(name.replace(".cfg", ".dat"))}
                : new Path[] {file};
        ObjectNode settings = (ObjectNode)
                body(upload(files).post("/recordings/inspect"), 200).get("suggestion");
        String session = session(settings.put("deviceType", "gfl").toString());

        JsonNode reply = body(upload(files).post(session + "/measurements"), 200);

        assertThat(reply.get("estimates")).hasSize(frames);
        assertThat(reply.at("/summary/statuses/ok").asInt()).isGreaterThan(frames * 8 / 10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'units': {'voltage': 'kV'}             | unknown-name    | units.voltage   | `kV-LL`
            'units': {'current': 'A'}              | missing-field   | base.kv         | required
            'base': {'mva': 0}                     | out-of-range    | base.mva        | between
            'channels': {'vmag': 'U'}              | unknown-name    | channels.vmag   | did you mean `v_mag`
            'channels': {'v_r': 'U', 'v_i': 'U'}   | duplicate-field | channels.v_i    | both `U`
            'base': {'dataMva': 100}               | missing-field   | base.mva        | with `base.dataMva`
            'units': {'currentShift': 400}         | out-of-range    | units.currentShift | degrees
            'format': {'start': '14.03.2024'}      | invalid-timestamp | format.start  | ISO-8601
            'format': {'timeZone': 'Berlin'}       | unknown-name    | format.timeZone | Europe/Berlin
            """)
    void aBadSettingIsRefusedWithItsSession(String setting, String code, String field, String words) {
        JsonNode problem =
                problem(sending("{'deviceType': 'gfm', " + setting + "}").post("/sessions"), 400, code);
        assertThat(problem.get("field").asString()).isEqualTo(field);
        assertThat(problem.get("detail").asString()).contains(words);
    }

    @Test
    void aRefusedFileLeavesTheSessionUntouched() {
        String session = gfmSession();
        JsonNode before = get(session);
        problem(
                api().contentType("text/csv")
                        .body("t,v_r,v_i,i_r,i_i\n0,1,0,1,0\n1,1,0,1x1,0\n")
                        .post(session + "/measurements"),
                400,
                "invalid-number");
        assertThat(get(session)).isEqualTo(before);
    }

    private RequestSpecification upload(Path... files) {
        RequestSpecification request = api();
        for (Path file : files) {
            request.multiPart("file", file.toFile());
        }
        return request;
    }
}
