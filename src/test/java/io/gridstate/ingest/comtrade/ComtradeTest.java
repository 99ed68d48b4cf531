package io.gridstate.ingest.comtrade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Reader;
import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.suggest.Inspection;
import io.gridstate.ingest.units.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComtradeTest {
    private static final SyntheticRecord ASCII = SyntheticRecord.of("1999", Encoding.ASCII);

    @ParameterizedTest
    @CsvSource({"1991,ASCII", "1991,BINARY", "1999,ASCII", "1999,BINARY", "2013,ASCII", "2013,BINARY32", "2013,FLOAT32"
    })
    void everyRevisionAndEncodingIsReadAsAPairACffOrAZip(String revision, Encoding encoding) throws IOException {
        SyntheticRecord record = SyntheticRecord.of(revision, encoding);
        byte[] zip =
                Reader.zip(Map.of("R.CFG", bytes(record.config()), "R.DAT", record.data(), "R.HDR", bytes("A note")));
        for (Payload payload : List.of(record.pair(), Reader.payload(record.combined()), Reader.payload(zip))) {
            Frames frames = record.reader().read(payload);
            assertThat(frames.size()).isEqualTo(4);
            assertThat(frames.time(0).text()).isEqualTo("2024-03-14T09:26:53.016666667Z");
            assertThat(record.worstError(frames)).isLessThan(1e-4);
        }
    }

    @Test
    void totalVectorErrorIsUnderOnePercentOffNominalAndWithAHarmonic() {
        double worst = 0;
        for (double hz : new double[] {50, 60}) {
            for (double rate : new double[] {1000, 30707.244}) {
                for (int offset : new int[] {-2, 0, 2}) {
                    for (int harmonic : new int[] {0, 2, 3, 4, 5, 7}) {
                        SyntheticRecord record = new SyntheticRecord(
                                "1999", Encoding.BINARY, hz, hz + offset, harmonic, rate, (int) (rate / 10));
                        worst = Math.max(
                                worst,
                                record.worstError(
                                        record.reader().format("frameRate=120").read(record.pair())));
                    }
                }
            }
        }
        System.out.println("Worst total vector error: " + worst);
        assertThat(worst).isLessThan(0.01);
    }

    @Test
    void aMissingSampleCostsTheFramesThatSpanIt() {
        String data = text(ASCII.data()).replaceFirst("\n5,4167,-?\\d+", "\n5,4167,99999");
        Frames frames = ASCII.reader().read(Reader.payload(bytes(ASCII.config()), bytes(data)));
        assertThat(Reader.values(frames, 0)[0]).isNaN();
        assertThat(Reader.values(frames, 1)[0]).isCloseTo(1, within(1e-4));
    }

    @Test
    void theStampsShowAPauseThatTheRateHides() {
        String data = text(ASCII.data())
                .lines()
                .map(line -> line.split(",", 3))
                .map(cells -> cells[0] + ","
                        + (Integer.parseInt(cells[1]) + (Integer.parseInt(cells[0]) > 48 ? 2_000_000 : 0)) + ","
                        + cells[2])
                .collect(Collectors.joining("\n"));
        Frames frames = ASCII.reader().read(Reader.payload(bytes(ASCII.config()), bytes(data)));
        assertThat(Reader.steps(frames)).containsExactly(new double[] {0, 2.05}, within(1e-6));
        assertThat(Reader.codes(frames)).contains("record-has-gaps");
    }

    @Test
    void twoLineVoltagesAreEnoughAndATableMayHoldWaveformsToo() {
        String table = IntStream.range(0, 100)
                .mapToObj(n -> n / 1000.0
                        + IntStream.of(30, -90, 0, -120, 120)
                                .mapToObj(degrees ->
                                        "," + Math.cos(2 * Math.PI * 50 * n / 1000 + Math.toRadians(degrees)))
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("\n", "t,Vab,Vbc,Ia,Ib,Ic\n", ""));
        assertThat(Reader.values(new Reader().base(1, 1, 50).read(table), 0))
                .containsExactly(new double[] {1, 0, 1, 0}, within(1e-9));
        new Reader().refuses(table, "nameplate-mismatch", "`base.hz` is 60");
    }

    @Test
    void aPhasorRecordIsReadDirectlyWithItsAnglesInRadiansAndItsFlags() {
        Payload record = Reader.payload(bytes("""
                PMU,1,2013
                5,4A,1D
                1,V1,Pm,,V,1,0,0,0,99999,1,1,P
                2,V1,Pa,,,0.001,0,0,-9999,9999,1,1,P
                3,I1,Pm,,kA,0.001,0,0,0,9999,1,1,P
                4,I1,Pa,,deg,1,0,0,-999,999,1,1,P
                1,PMU:DTVLD,,,0
                50
                0
                0,2
                14/03/2024,10:26:53.000000000
                14/03/2024,10:26:53.000000000
                ASCII
                1000
                +1,+1
                """), bytes("1,0,11547,500,2887,0,0\n2,20000,11547,500,2887,0,1\n"));

        Inspection inspection =
                Inspection.of(record, Source.DEFAULT.rated(100.0, 20.0), null, false, IngestLimits.DEFAULT);

        assertThat(inspection.suggestion().channels())
                .containsEntry("v_mag", "V1#1")
                .containsEntry("v_ang", "V1#2");
        Frames frames = inspection.frames();
        assertThat(frames.time(1).nanos()).isEqualTo(SyntheticRecord.START + 20_000_000);
        assertThat(Reader.values(frames, 0))
                .containsExactly(new double[] {Math.cos(0.5), Math.sin(0.5), 1, 0}, within(1e-4));
        assertThat(Reader.values(frames, 1)[0]).isNaN();
    }

    @Test
    void aRecordThatDoesNotHangTogetherIsRefused() {
        SyntheticRecord binary = SyntheticRecord.of("1999", Encoding.BINARY);
        ASCII.reader().refuses(ASCII.config(), "wrong-files", "needs one .dat");
        ASCII.reader()
                .refuses(
                        Reader.payload(
                                bytes(binary.config()),
                                SyntheticRecord.of("2013", Encoding.FLOAT32).data()),
                        "malformed-comtrade",
                        "belong together");
        ASCII.reader()
                .refuses(
                        Reader.payload(bytes(ASCII.config().replace("960.0", "fast")), ASCII.data()),
                        "malformed-comtrade",
                        "line 12, field 1");
        ASCII.reader()
                .refuses(
                        Reader.payload(
                                bytes(ASCII.config()), bytes(text(ASCII.data()).replace("\n3,", "\n3,0,"))),
                        "malformed-comtrade",
                        "line 3 of the data");
        ASCII.reader().base(100, 20, 50).refuses(ASCII.pair(), "nameplate-mismatch", "60 Hz");
        ASCII.reader().channels("va=IA", "ia=VA").refuses(ASCII.pair(), "wrong-unit", "cannot be `va`");
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
