package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.FieldRecordings;
import io.gridstate.ingest.comtrade.Comtrade;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.suggest.Timing;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.units.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Real recorders' files, against what python-comtrade reads from them. */
class FieldRecordsTest {
    @Test
    void theRecordsHaveThePeersValues() throws IOException {
        JsonNode peer = JsonMapper.shared().readTree(FieldRecordings.path("comtrade/expected-python-comtrade.json"));
        int compared = 0;
        for (String name : peer.propertyNames()) {
            Recording record = read(name);
            if (!peer.get(name).has("peerError")) {
                compare(name, record, peer.get(name));
                compared++;
            }
        }
        assertThat(compared).isEqualTo(13);
    }

    @Test
    void theRecordsThatThePeerMisreadsAreRead() throws IOException {
        assertThat(Timing.of(read("comtrade-io/ascii_1991.cfg").timeline()).span())
                .isCloseTo(17.3358, within(1e-3));

        Recording meter = read("meter-7650/keating_1999.CFG");
        assertThat(meter.timeline().size()).isEqualTo(2048);
        assertThat(meter.channels().get(4).values().get().real()[0])
                .isCloseTo(-0.113816305994987 * 1905 + 8.42240664362904, within(1e-9));

        Recording combined = read("comtrade-io/ascii_cff_2013.cff");
        assertThat(combined.timeline().size()).isEqualTo(186);
        assertThat(combined.channels().get(0).name()).isEqualTo("220kV母线_Ua");
        assertThat(combined.channels().get(0).values().get().real()[0])
                .isCloseTo(0.007854353 * -2611 * 127017 / 57.735, within(1e-6));
    }

    private static void compare(String name, Recording record, JsonNode peer) throws IOException {
        long[] nanos = record.timeline().nanos();
        assertThat(nanos).as(name).hasSize(peer.get("samples").asInt());
        if (!name.contains("ascii_1991")) {
            assertThat((nanos[nanos.length - 1] - nanos[0]) / 1e9)
                    .as(name)
                    .isCloseTo(peer.get("timeLast").asDouble(), within(1e-6));
        }
        List<String> config = Files.readAllLines(files(name).get(0), StandardCharsets.ISO_8859_1).stream()
                .filter(line -> !line.startsWith("---"))
                .toList();
        for (int k = 0; k < peer.get("analog").size(); k++) {
            JsonNode channel = peer.get("analog").get(k);
            // The peer leaves secondary values as they are.
            String[] fields = config.get(2 + k).split(",", -1);
            double ratio = channel.get("ps").asString().equalsIgnoreCase("s")
                    ? Double.parseDouble(fields[10]) / Double.parseDouble(fields[11])
                    : 1;
            double[] values = record.channels().get(k).values().get().real();
            assertThat(Arrays.stream(values).filter(Double::isNaN).count())
                    .as(name)
                    .isEqualTo(channel.get("missing").asLong());
            for (int n = 0; n <= 5; n++) {
                JsonNode expected = n < 5 ? channel.get("first5").get(n) : channel.get("last");
                double value = values[n < 5 ? n : values.length - 1] / ratio;
                if (expected.isNull()) {
                    assertThat(value).isNaN();
                } else {
                    assertThat(value)
                            .as("%s, channel %s", name, k)
                            .isCloseTo(expected.asDouble(), Percentage.withPercentage(1e-7));
                }
            }
        }
    }

    private static Recording read(String name) throws IOException {
        List<Payload.File> files = new ArrayList<>();
        for (Path file : files(name)) {
            files.add(new Payload.File(file.getFileName().toString(), Files.readAllBytes(file)));
        }
        return Comtrade.read(files, new ReadContext(Source.DEFAULT, IngestLimits.DEFAULT, Clock.UNSET));
    }

    private static List<Path> files(String name) {
        String both = name.contains("+")
                ? name
                : name + " + " + name.replace(".cfg", ".dat").replace(".CFG", ".DAT");
        return Arrays.stream(both.split(" \\+ "))
                .distinct()
                .map(file -> FieldRecordings.path("comtrade/" + file))
                .toList();
    }
}
