package io.gridstate.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.RestAssured;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs what http-examples/ holds. */
class HttpExamplesTest extends ServiceTest {
    private static final Path FOLDER = Path.of("http-examples");
    private static final Pattern REQUEST = Pattern.compile(
            "[^\n]*\\((?<status>\\d{3})\\)\n(?<method>[A-Z]+) \\{\\{api}}(?<path>\\S+)\n(?<headers>([^\n]+\n)*)(?<body>.*)",
            Pattern.DOTALL);

    static List<Path> httpFiles() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.filter(file -> file.toString().endsWith(".http")).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("httpFiles")
    void everyRequestGetsTheStatusInItsTitle(Path file) throws IOException {
        List<String> blocks = List.of(Files.readString(file).split("### ", -1));
        assertThat(blocks).hasSizeGreaterThan(1).startsWith("@api = http://localhost:8080/api/v1\n\n");

        for (String block : blocks.subList(1, blocks.size())) {
            Matcher parts = REQUEST.matcher(block);
            assertThat(parts.matches()).as(block).isTrue();
            RequestSpecification request = RestAssured.given().urlEncodingEnabled(false);
            parts.group("headers").lines().map(line -> line.split(": ", 2)).forEach(h -> request.header(h[0], h[1]));
            String body = parts.group("body").strip();
            if (!body.isEmpty()) {
                request.body(body.startsWith("< ") ? Files.readString(FOLDER.resolve(body.substring(2))) : body);
            }
            Response reply = request.request(parts.group("method"), url() + "/api/v1" + parts.group("path"));
            assertThat(reply.statusCode())
                    .as(block + reply.asString())
                    .isEqualTo(Integer.parseInt(parts.group("status")));
        }
    }

    @Test
    void theScriptFollowsTheTrueAngleThroughTheFault() throws Exception {
        Process script = new ProcessBuilder("sh", FOLDER.resolve("fault.sh").toString(), url())
                .redirectErrorStream(true)
                .start();
        String table = new String(script.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(script.waitFor()).as(table).isZero();

        double[] angle = column(table, "theta_oc");
        double[] truth = column(Files.readString(FOLDER.resolve("fault-truth.csv")), "theta_oc");
        assertThat(angle).hasSameSizeAs(truth);
        double meanSquare = IntStream.range(0, truth.length)
                .mapToDouble(k -> Math.pow(angle[k] - truth[k], 2))
                .average()
                .orElseThrow();
        assertThat(Math.sqrt(meanSquare))
                .as("within twice the noise of a measured angle")
                .isLessThan(0.02);
        problem(api().get("/sessions/g9"), 404, "session-not-found");
    }

    private static double[] column(String table, String name) {
        List<List<String>> rows =
                table.lines().map(line -> List.of(line.split(",", -1))).toList();
        int column = rows.get(0).indexOf(name);
        return rows.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.get(column)))
                .toArray();
    }
}
