package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.comtrade.SyntheticRecord;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.suggest.Inspection;
import io.gridstate.ingest.units.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** However a valid file is cut or damaged, a reader answers with sound frames or with a refusal. */
class DamagedFilesTest {
    private static final List<String> SCRAPS = List.of(
            ",",
            ";",
            "\n",
            "\"",
            "-",
            ".",
            "e999",
            "0",
            "99999999999999999999",
            " ",
            "[",
            "{",
            "}",
            "]",
            ":",
            "null",
            "NaN",
            "j",
            "\0",
            "é",
            "/",
            "#",
            "(",
            "1e-400",
            "\t");
    private static final int MUTANTS = Integer.getInteger("mutants", 9);

    @Property(tries = 150, seed = "7")
    void tablesAndJson(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<String> files = new ArrayList<>(TablesTest.dialects());
        files.add(
                "{'frames':[{'t':'2024-03-14T09:26:53.033Z','v_mag':1,'v_ang':5,'p':1,'q':0,'stat':0},{'t':'2024-03-14T09:26:54Z','v_r':1}]}");
        files.add(
                "Time,v_mag,v_ang,i_mag,i_ang,stat¶3/4/24 9:26:53.25 AM +01:00,1,9,1,0,0x0¶14-Mar-24 09:26:53,1,9,1,0,0x8000");
        byte[] file = TablesTest.text(files.get(random.nextInt(files.size()))).getBytes(StandardCharsets.UTF_8);
        byte[] sent = switch (random.nextInt(12)) {
            case 0 -> Reader.gzip(file);
            case 1 -> Reader.zip(Map.of("a.csv", file));
            default -> file;
        };
        for (int k = 0; k < MUTANTS; k++) {
            readsOrRefuses(new Reader().discardingAbsurd(), Reader.payload(damaged(sent, random)));
        }
    }

    @Property(tries = 50, seed = "8")
    void comtrade(@ForAll Encoding encoding, @ForAll long seed) {
        Random random = new Random(seed);
        SyntheticRecord record =
                new SyntheticRecord(random.nextBoolean() ? "1991" : "2013", encoding, 60, 60, 0, 480, 30);
        byte[] config = record.config().getBytes(StandardCharsets.UTF_8);
        for (int k = 0; k < MUTANTS; k++) {
            readsOrRefuses(
                    record.reader(),
                    switch (k % 3) {
                        case 0 -> Reader.payload(damaged(config, random), record.data());
                        case 1 -> Reader.payload(config, damaged(record.data(), random));
                        default -> Reader.payload(damaged(record.combined(), random));
                    });
        }
    }

    private static void readsOrRefuses(Reader reader, Payload payload) {
        List<Supplier<Frames>> routes = List.of(
                () -> reader.read(payload),
                () -> Inspection.of(payload, Source.DEFAULT, null, false, IngestLimits.DEFAULT)
                        .frames());
        for (Supplier<Frames> route : routes) {
            try {
                Frames frames = route.get();
                for (int frame = 0; frames != null && frame < frames.size(); frame++) {
                    assertThat(frame == 0 || frames.step(frame) > 0).isTrue();
                    assertThat(Arrays.stream(Reader.values(frames, frame)).anyMatch(value -> Math.abs(value) > 30))
                            .isFalse();
                }
            } catch (IngestException e) {
                assertThat(e.getMessage()).doesNotContain("java.", "Exception");
            } catch (RuntimeException e) {
                throw new AssertionError(new String(payload.files().get(0).bytes(), StandardCharsets.ISO_8859_1), e);
            }
        }
    }

    private static byte[] damaged(byte[] file, Random random) {
        StringBuilder text = new StringBuilder(new String(file, StandardCharsets.ISO_8859_1));
        for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + 1 + random.nextInt(12));
            switch (random.nextInt(6)) {
                case 0 -> text.setLength(at);
                case 1 -> text.delete(at, end);
                case 2 -> text.setCharAt(at, (char) random.nextInt(256));
                case 3 -> text.insert(at, text.substring(at, end));
                case 4 -> text.replace(at, end, SCRAPS.get(random.nextInt(SCRAPS.size())));
                default -> text.insert(at, SCRAPS.get(random.nextInt(SCRAPS.size())));
            }
        }
        return text.toString().getBytes(StandardCharsets.ISO_8859_1);
    }
}
