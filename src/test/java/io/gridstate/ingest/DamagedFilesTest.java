package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.comtrade.SyntheticRecord;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.suggest.Inspection;
import io.gridstate.ingest.table.SyntheticMatFile;
import io.gridstate.ingest.table.SyntheticWorkbook;
import io.gridstate.ingest.units.Source;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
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
        files.addAll(List.of(
                "SOC,FRACSEC,VM,VA,IM,IA,stat¶1710408413,966667,1,9,1,0,8000¶1710408414,0,1,9,1,0,C000¶1710408414,33333,1,9,1,0,0",
                "Date,Time,v_r,v_i,i_r,i_i¶20240314,092659.967,1,0,1,0¶20240314,092700.000,1,0,1,0",
                "t,v,i¶9:26:53.0,1+0j,1+0j¶9:26:53.33,1+0j,1+0j¶9:26:53.67,1+0j,1+0j¶9:26:53.100,1+0j,1+0j",
                "t,v,i¶739325.39,1+0j,1+0j¶739325.3900003858,1+0j,1+0j",
                "t,v,i,Quality¶P0DT0H0M0.5S,1+0j,1+0j,Good¶0.6 sec,1+0j,1+0j,BadTime"));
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

    @Property(tries = 40, seed = "9")
    void joinedTables(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] voltages = Reader.table("t,v_r,v_i", 6, row -> "1,0").getBytes(StandardCharsets.UTF_8);
        byte[] currents = Reader.table("t,i_r,i_i", 6, row -> "1,0").getBytes(StandardCharsets.UTF_8);
        for (int k = 0; k < MUTANTS; k++) {
            readsOrRefuses(
                    new Reader(),
                    Reader.payload(k % 2 == 0 ? voltages : damaged(voltages, random), damaged(currents, random)));
        }
    }

    @Property(tries = 40, seed = "10")
    void workbooks(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        for (int k = 0; k < MUTANTS; k++) {
            Map<String, byte[]> parts = new TreeMap<>(SyntheticWorkbook.parts(false, SyntheticWorkbook.rows(45_365.5)));
            String part = k % 3 == 0 ? List.copyOf(parts.keySet()).get(random.nextInt(parts.size())) : "xl/s0.xml";
            if (k % 3 == 1) {
                readsOrRefuses(new Reader(), Reader.payload(overwritten(Reader.zip(parts), random)));
            } else {
                parts.put(
                        part,
                        random.nextBoolean()
                                ? damaged(parts.get(part), random)
                                : withDamagedValue(parts.get(part), random));
                readsOrRefuses(new Reader(), Reader.payload(Reader.zip(parts)));
            }
        }
    }

    @Property(tries = 40, seed = "11")
    void matlabFiles(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] file = SyntheticMatFile.recording(random.nextInt(4) == 0, ByteOrder.LITTLE_ENDIAN);
        for (int k = 0; k < MUTANTS; k++) {
            readsOrRefuses(
                    new Reader().channels("i_r=current_1", "i_i=current_2"),
                    Reader.payload(k % 3 == 0 ? damaged(file, random) : overwritten(file, random)));
        }
    }

    /** With everything still in its place, so that a reader gets as far as the damage. */
    private static byte[] overwritten(byte[] file, Random random) {
        byte[] copy = file.clone();
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            copy[random.nextInt(copy.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(20));
        }
        return copy;
    }

    /** Still well-formed XML, mostly. */
    private static byte[] withDamagedValue(byte[] xml, Random random) {
        return Pattern.compile("(?<=<v>|=')[^<']*")
                .matcher(new String(xml, StandardCharsets.UTF_8))
                .replaceAll(value -> random.nextInt(20) > 0
                        ? "$0"
                        : (random.nextBoolean() ? "$0" : "") + SCRAPS.get(random.nextInt(SCRAPS.size())))
                .getBytes(StandardCharsets.UTF_8);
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
