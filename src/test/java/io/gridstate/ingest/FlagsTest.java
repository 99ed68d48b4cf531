package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A PMU's status words and a historian's qualities. */
class FlagsTest {
    @ParameterizedTest
    @CsvSource({
        "8000, frames-flagged, true",
        "4000, frames-flagged, true",
        "8010, frames-flagged, true",
        "2030, clock-unsynchronized, true",
        "8192, clock-unsynchronized, true",
        "8688, clock-unsynchronized, true",
        "8192.0, clock-unsynchronized, false",
        "32768, frames-flagged, false",
        "c000, frames-flagged, false",
        "20E0, clock-unsynchronized, false",
        "8000h, frames-flagged, false",
        "00008000, frames-flagged, false"
    })
    void aStatusWordMeansTheSameAloneAndAmongOthers(String word, String code, boolean inDoubt) {
        for (int rows : new int[] {1, 3}) {
            List<String> codes = Reader.codes(new Reader()
                    .read(Reader.table("t,v_r,v_i,i_r,i_i,stat", rows, row -> "1,0,1,0," + (row == 0 ? word : "0"))));
            assertThat(codes)
                    .filteredOn(found -> found.matches("frames-flagged|clock-unsynchronized"))
                    .containsExactly(code);
            assertThat(codes.contains("radix-assumed")).isEqualTo(inDoubt);
        }
    }

    @Test
    void onlyAStatusWordIsEverHexadecimal() {
        Frames frames = new Reader()
                .base(8000, 20, 60)
                .units(null, null, null, "MW", null)
                .channels("p=Station MW")
                .read("t,v_r,v_i,Station MW,q\n0,1,0,8000,0\n0.02,1,0,0400,0\n");
        assertThat(Reader.values(frames, 0)[2]).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            Normal;                  true;
            GoodLocalOverride;       true;
            AlarmHigh;               true;  quality-noted
            Whatever;                true;  quality-noted
            SuspectTime;             true;  clock-unsynchronized
            ReceivedAsBad;           false; values-flagged
            UnderRangeError;         false; values-flagged
            Uncertain;               false; values-flagged
            I/O Timeout;             false; values-flagged
            BadTime | FlatlineAlarm; false; values-flagged
            """)
    void aQualityThatIsNotGoodIsHeededOrReported(String quality, boolean isUsed, String code) {
        for (String table : List.of(
                "Tag,t,Value,Quality\nv_r,0,1,%s\nv_i,0,0,Good\ni_r,0,1,Good\ni_i,0,0,Good\n",
                "t,v_r,v_i,i_r,i_i,v_r Quality\n0,1,0,1,0,%s\n")) {
            Frames frames = new Reader().read(table.formatted(quality));
            assertThat(Reader.values(frames, 0)).containsExactly(isUsed ? 1 : Double.NaN, 0, 1, 0);
            assertThat(Reader.codes(frames))
                    .filteredOn(found -> !found.equals("signal-absent"))
                    .isEqualTo(Stream.ofNullable(code).toList());
        }
    }
}
