package io.gridstate.ingest.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Reader;
import io.gridstate.ingest.payload.Payload;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JoinedTablesTest {
    private static final String VOLTAGES = Reader.table("t,v_r,v_i", 4, row -> "1,0.0" + row);

    @Test
    void rowsMeetOnTheirTimeWhateverTheirOrderAndSpelling() {
        Frames frames = new Reader()
                .read(Reader.named(Map.of(
                        "v.csv", VOLTAGES,
                        "i.txt", "Time (ms);i_r;i_i\n60,01;0,83;0\n0;0,8;0\n80;0,84;0\n",
                        "README", "Unit 3, in May.\n")));
        assertThat(Reader.steps(frames)).containsExactly(new double[] {0, 0.02, 0.02, 0.02, 0.02}, within(1e-9));
        assertThat(Reader.values(frames, 2)).containsExactly(1, 0.02, Double.NaN, Double.NaN);
        assertThat(Reader.values(frames, 3)).containsExactly(1, 0.03, 0.83, 0);
        assertThat(Reader.codes(frames)).contains("table-ignored");
    }

    @Test
    void columnsOfOneNameGoByTheirFile() {
        Payload files = Reader.named(Map.of(
                "v.csv", VOLTAGES,
                "i_r.csv", Reader.table("t,Value", 4, row -> "0.8"),
                "other.csv", Reader.table("t,Value", 4, row -> "0.1")));
        assertThat(Reader.values(new Reader().channels("i_i=other: Value").read(files), 1))
                .containsExactly(1, 0.01, 0.8, 0.1);
        new Reader()
                .channels("i_r=i_r", "i_i=Value")
                .refuses(files, "ambiguous-column", "`i_r: Value`, `other: Value`");
    }

    @Test
    void aFaultNamesItsFile() {
        new Reader()
                .refuses(
                        Reader.named(Map.of("v.csv", VOLTAGES, "i.csv", Reader.table("t,i_r,i_i", 4, row -> "1,0x"))),
                        "invalid-number",
                        "`i.csv`, line 2");
        new Reader()
                .refuses(
                        Reader.named(Map.of("v.csv", VOLTAGES, "i.csv", "t,i_r,i_i\n9,1,0\n9.02,1,0\n9.04,1,0")),
                        "wrong-files",
                        "`i.csv` shares only 0");
    }
}
