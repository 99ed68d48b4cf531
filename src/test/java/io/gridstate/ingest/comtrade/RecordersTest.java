package io.gridstate.ingest.comtrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Reader;
import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.payload.Payload;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where recorders depart from the standard, or use its corners. */
class RecordersTest {
    private static final SyntheticRecord ASCII = new SyntheticRecord("1999", Encoding.ASCII, 60, 60, 0, 960, 192);

    @ParameterizedTest
    @CsvSource({"1991, 999999", "1991, 99999", "1999, 999999"})
    void ninesMarkAMissingSample(String revision, String mark) {
        SyntheticRecord record = SyntheticRecord.of(revision, Encoding.ASCII);
        Frames frames = read(record.config(), text(record.data()).replaceFirst("\n5,4167,-?\\d+", "\n5,4167," + mark));
        assertThat(Reader.values(frames, 0)[0]).isNaN();
        assertThat(Reader.values(frames, 1)[0]).isCloseTo(1, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"0, 4000", "26, 70", "-1, 512", "32, 22"})
    void paddingIsNoSample(byte filler, int length) {
        SyntheticRecord record = SyntheticRecord.of("1999", Encoding.BINARY);
        byte[] data = Arrays.copyOf(record.data(), record.data().length + length);
        Arrays.fill(data, record.data().length, data.length, filler);
        for (String config : List.of(record.config(), record.config().replace("960.0,96", "960.0,0"))) {
            Frames frames = record.reader().read(Reader.payload(bytes(config), data));
            assertThat(frames.size()).isEqualTo(4);
            assertThat(Reader.codes(frames)).containsExactly("phasors-estimated");
        }
    }

    /** RMS values, peaks with their signs, and maxima and minima in turn; before or after the waveform. */
    @ParameterizedTest
    @CsvSource({"97, 192, 14142, 1", "1, 96, 20000, 1", "97, 192, -20000, 1", "97, 192, 20000, -1"})
    void amplitudesAreNoWaveform(int from, int to, int level, int sign) {
        String data = text(ASCII.data())
                .lines()
                .map(line -> {
                    String[] cells = line.split(",", 3);
                    int n = Integer.parseInt(cells[0]);
                    int value = (level + n % 7) * (n % 2 == 0 ? 1 : sign);
                    return n < from || n > to ? line : n + "," + cells[1] + ("," + value).repeat(6) + ",1";
                })
                .collect(Collectors.joining("\n"));
        Frames frames = read(ASCII.config(), data);
        assertThat(frames.size()).isBetween(3, 4);
        assertThat(ASCII.worstError(frames)).isLessThan(1e-4);
        assertThat(Reader.codes(frames)).contains("segment-skipped");
    }

    @ParameterizedTest
    @CsvSource({"40, 152", "152, 40", "96, 96"})
    void rateLinesMayCountTheirSamples(int first, int second) {
        String config = ASCII.config().replace("1\r\n960.0,192", "2\r\n960," + first + "\r\n960," + second);
        assertThat(Reader.codes(read(config, text(ASCII.data()))))
                .containsExactly("segment-counts-assumed", "phasors-estimated");
    }

    @Test
    void aStartIsReadWithoutItsZerosAndRefusedByItsField() {
        Frames frames = read(ASCII.config().replace("09:26:53.000000", "9:6:3.000000"), text(ASCII.data()));
        assertThat(frames.time(0).text()).startsWith("2024-03-14T09:06:03.01");
        ASCII.reader()
                .refuses(
                        Reader.payload(bytes(ASCII.config().replace("09:26:53", "09h26")), ASCII.data()),
                        "malformed-comtrade",
                        "field 2",
                        "must be the time");
    }

    @ParameterizedTest
    @ValueSource(strings = {"deg.", "DEG", "Degs", "degr.", "°", "dg", "Grad", "deg el."})
    void degreesHaveManySpellings(String unit) {
        Frames frames = new Reader()
                .channels("v_mag=VM", "v_ang=VA", "i_mag=IM", "i_ang=IA")
                .read(phasors(unit, "A:DTVLD,", "A:SYNC,"));
        assertThat(Reader.values(frames, 0)).containsExactly(new double[] {0, 1, 0, 1}, within(1e-12));
        assertThat(frames.time(0)).hasToString("2024-03-14T09:26:53.500Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G9:DTVLD,     | G9:SYNC,     | true
            G9 DTVLD,     | G9 PMU_SYNC, | true
            DTVLD,        | PMUSYNC,     | true
            G9:Valid,SF   | G9:Locked,SD | true
            TRIP,         | SYNC,        | false
            """)
    void aPmusLostClockIsKnownByNameOrByItsBit(String valid, String sync, boolean isLost) {
        Frames frames = new Reader()
                .channels("v_mag=VM", "v_ang=VA", "i_mag=IM", "i_ang=IA")
                .read(phasors("deg", valid, sync));
        assertThat(Reader.codes(frames).contains("clock-unsynchronized")).isEqualTo(isLost);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "000000000000000", "999999999999999"})
    void aCffMayNotKnowItsLength(String length) {
        SyntheticRecord record = SyntheticRecord.of("2013", Encoding.FLOAT32);
        byte[] file = text(record.combined())
                .replaceFirst("FLOAT32: \\d+", "FLOAT32: " + length)
                .getBytes(StandardCharsets.ISO_8859_1);
        assertThat(record.worstError(record.reader().read(Reader.payload(file))))
                .isLessThan(1e-4);
    }

    /** One sample, 53.5 s after the start, whose second status channel is set. */
    private static Payload phasors(String angleUnit, String valid, String sync) {
        return Reader.payload(bytes("""
                PMU,1,2013
                6,4A,2D
                1,VM,Pm,,pu,1,0,0,0,9,1,1,P
                2,VA,Pa,,%s,1,0,0,-999,999,1,1,P
                3,IM,Pm,,pu,1,0,0,0,9,1,1,P
                4,IA,Pa,,%1$s,1,0,0,-999,999,1,1,P
                1,%s,,0
                2,%s,,0
                60
                0
                0,1
                14/03/2024,09:26:00.000000
                14/03/2024,09:26:00.000000
                ASCII
                1000
                """.formatted(angleUnit, valid, sync)), bytes("1,53500,1,90,1,90,0,1\n"));
    }

    private static Frames read(String config, String data) {
        return ASCII.reader().read(Reader.payload(bytes(config), bytes(data)));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }
}
