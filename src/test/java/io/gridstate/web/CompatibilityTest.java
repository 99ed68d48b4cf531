package io.gridstate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openapitools.openapidiff.core.OpenApiCompare;
import org.openapitools.openapidiff.core.model.ChangedOpenApi;
import org.openapitools.openapidiff.core.output.ConsoleRender;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A program written against the baseline must keep working. OpenApiTest holds the current document to the code. */
class CompatibilityTest {
    private static final Path BASELINE = Path.of("openapi/baseline.json");
    private static final Path CURRENT = Path.of("openapi/gridstate.json");

    @Test
    void theDocumentBreaksNothingInTheBaseline() throws IOException {
        assertThat(breaks(JsonMapper.shared().readTree(CURRENT))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            /components/schemas/Estimate/properties/nis          | type                  | 'string'
            /components/schemas/Estimate/properties/state/items  | type                  | 'string'
            /components/schemas/Estimate/properties              | variance              | null
            /components/schemas/SessionRequest/properties/id     | type                  | 'integer'
            /components/schemas/SessionRequest/properties        | noise                 | null
            /components/schemas/SessionRequest                   | required              | ['deviceType', 'id']
            /paths                                               | /api/v1/estimations   | null
            """)
    void theCheckSeesABreak(String place, String field, String value) throws IOException {
        JsonNode document = JsonMapper.shared().readTree(BASELINE);
        ObjectNode parent = (ObjectNode) document.at(place);
        assertThat(parent.remove(field)).isNotNull();
        if (!value.equals("null")) {
            parent.set(field, JsonMapper.shared().readTree(value.replace('\'', '"')));
        }

        assertThat(breaks(document)).isNotEmpty();
    }

    private static List<String> breaks(JsonNode document) throws IOException {
        ChangedOpenApi change = OpenApiCompare.fromContents(Files.readString(BASELINE), document.toString());
        List<String> breaks = new ArrayList<>();
        if (change.isIncompatible()) {
            ByteArrayOutputStream report = new ByteArrayOutputStream();
            new ConsoleRender().render(change, new OutputStreamWriter(report, UTF_8));
            breaks.add(report.toString(UTF_8));
        }
        // openapi-diff lets an optional field go. Here a client would miss it, or be refused for sending it.
        JsonMapper.shared().readTree(BASELINE).at("/components/schemas").forEachEntry((name, schema) -> {
            JsonNode now = document.at("/components/schemas/" + name + "/properties");
            schema.path("properties").propertyNames().stream()
                    .filter(field -> !now.has(field))
                    .forEach(field -> breaks.add(name + "." + field + " is gone"));
        });
        return breaks;
    }
}
