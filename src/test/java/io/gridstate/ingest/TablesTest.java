package io.gridstate.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridstate.ingest.payload.IngestLimits;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every dialect here holds the same three frames. In them, ¶ ends a line and → is a tab. */
class TablesTest {
    private static final double[][] FRAMES = {
        {1.027, 0.07, 0.8, -0.03}, {1.01, 0.08, 0.81, -0.04}, {1, 0.09, 0.82, -0.05}
    };
    private static final String ROWS = "0,1.027,0.07,0.8,-0.03¶0.02,1.01,0.08,0.81,-0.04¶0.04,1,0.09,0.82,-0.05¶";
    private static final String PLAIN = "t,v_r,v_i,i_r,i_i¶" + ROWS;

    static List<String> dialects() {
        String european = PLAIN.replace(',', ';').replace('.', ',');
        return List.of(
                PLAIN,
                PLAIN.replace("¶", "\r\n"),
                PLAIN.replace("¶", "\r"),
                PLAIN.replace("¶", ",,¶¶,,,,¶"),
                PLAIN.replace(",", " | "),
                PLAIN.replace(",", "→").toUpperCase(Locale.ROOT),
                "A run of the simulator¶" + PLAIN.replace(",", "   "),
                "Time series of unit 9¶Fault at bus 21 from 0.5 to 0.6 s¶Cleared at 0.6 s by breaker 12¶"
                        + PLAIN.replace(',', ' '),
                "# " + PLAIN.replace(",", " "),
                "# exported 14.03.2024¶# by a script¶" + PLAIN + "End of report¶\u001a",
                "\"" + PLAIN.replace(",", "\", \"").replace("¶", "\"¶\"") + "\"",
                european,
                european.replace(';', '→'),
                european.replace(';', ' '),
                "\"" + european.replace(";", "\",\"").replace("¶", "\"¶\"") + "\"",
                "sep=;¶Unit 9;;;;¶Exported;14.03.2024 09:26:53¶Rate;50¶" + european,
                "Time (s),V_R [pu],V_I [pu],I_R [pu],I_I [pu]¶" + ROWS,
                "Unit,a,b,c,d¶Time,v_r,v_i,i_r,i_i¶s,pu,pu,pu,pu¶" + ROWS,
                PLAIN.replace("¶0.02", "¶t,v_r,v_i,i_r,i_i¶0,1.027,0.07,0.8,-0.03¶0.02"),
                "Time (s)   V R   V I   I R   I I¶" + ROWS.replace(',', ' '),
                PLAIN + "Total,3.037,0.24,2.43,-0.12",
                PLAIN.replace("0.81", "０．８１"),
                PLAIN.replace("-", "−")
                        .replace("1.01,", "+1.01D+00,")
                        .replace("0.08", "8E-2")
                        .replace("0.09", ".09"),
                "t,v_r,v_i,i_r,i_i¶0.04,1,0.09,0.82,-0.05¶0.02,1.01,0.08,0.81,-0.04¶0,1.027,0.07,0.8,-0.03",
                ",note,i_i,i_r,v_i,v_r,t¶0,\"a, b\",-0.03,0.8,0.07,1.027,-0.02¶1,True,-0.04,0.81,0.08,1.01,0¶2,,-0.05,0.82,0.09,1,0.02",
                "t v_r v_i i_r i_i¶\"1\" 0 1.027 0.07 0.8 -0.03¶\"2\" 0.02 1.01 0.08 0.81 -0.04¶\"3\" 0.04 1 0.09 0.82 -0.05",
                "time_ms,v_r,v_i,i_r,i_i¶0,1.027,0.07,0.8,-0.03¶20,1.01,0.08,0.81,-0.04¶40,1,0.09,0.82,-0.05",
                "Date,Time,v_r,v_i,i_r,i_i¶31.12.2023,23:59:59.98,1.027,0.07,0.8,-0.03¶01.01.2024,00:00:00,1.01,0.08,0.81,-0.04¶01.01.2024,00:00:00.02,1,0.09,0.82,-0.05",
                "Time,ms,v_r,v_i,i_r,i_i¶9:26:53,980,1.027,0.07,0.8,-0.03¶9:26:54,0,1.01,0.08,0.81,-0.04¶9:26:54,20,1,0.09,0.82,-0.05",
                ",v,i¶0.0,(1.027+0.07j),(0.8-0.03j)¶0.02,1.01 + 0.08i,(0.81-4e-2j)¶0.04,(1+0.09j),(0.82-0.05j)",
                "Tag,Time,Value,Quality¶v_r,0,1.027,Good¶v_r,0.02,1.01,Good¶v_r,0.04,1,Good¶v_i,0,0.07,Good¶v_i,0.02,0.08,Good¶v_i,0.04,0.09,Good¶i_r,0,0.8,Good¶i_r,0.02,0.81,Good¶i_r,0.04,0.82,Good¶i_i,0,-0.03,Good¶i_i,0.02,-0.04,Good¶i_i,0.04,-0.05,Good¶i_i,0.04,-0.05,Good¶oil,0.03,60,Good",
                "{'t':0,'v_r':1.027,'v_i':0.07,'i_r':0.8,'i_i':-0.03}¶{'t':0.02,'v_r':1.01,'v_i':0.08,'i_r':0.81,'i_i':-0.04,'x':NaN}¶{'t':0.04,'v_r':'1','v_i':0.09,'i_r':0.82,'i_i':-0.05}",
                "{'t':[0,0.02,0.04],'v_r':[1.027,1.01,1],'v_i':[0.07,0.08,0.09],'i_r':[0.8,0.81,0.82],'i_i':[-0.03,-0.04,-0.05]}",
                "{'data':[[1.027,0.07,0.8,-0.03],[1.01,0.08,0.81,-0.04],[1,0.09,0.82,-0.05]],'index':[1710408413000,1710408413020,1710408413040],'columns':['v_r','v_i','i_r','i_i']}",
                "{'columns':['t','v_r','v_i','i_r','i_i'],'index':[0,1,2],'data':[[0,1.027,0.07,0.8,-0.03],[0.02,1.01,0.08,0.81,-0.04],[0.04,1,0.09,0.82,-0.05]]}",
                "{'v_r':{'0.0':1.027,'0.02':1.01,'0.04':1},'v_i':{'0.0':0.07,'0.02':0.08,'0.04':0.09},'i_r':{'0.0':0.8,'0.02':0.81,'0.04':0.82},'i_i':{'0.0':-0.03,'0.02':-0.04,'0.04':-0.05}}",
                "{'0':{'t':0,'v_r':1.027,'v_i':0.07,'i_r':0.8,'i_i':-0.03},'1':{'t':0.02,'v_r':1.01,'v_i':0.08,'i_r':0.81,'i_i':-0.04},'2':{'t':0.04,'v_r':1,'v_i':0.09,'i_r':0.82,'i_i':-0.05}}",
                "{'schema':{'fields':[]},'data':[{'t':0,'v':{'real':1.027,'imag':0.07},'i_r':0.8,'i_i':-0.03},{'t':0.02,'v':{'real':1.01,'imag':0.08},'i_r':0.81,'i_i':-0.04},{'t':0.04,'v':{'real':1,'imag':0.09},'i_r':0.82,'i_i':-0.05}]}");
    }

    static String text(String dialect) {
        return dialect.replace('¶', '\n').replace('→', '\t').replace('\'', '"');
    }

    @ParameterizedTest
    @MethodSource("dialects")
    void everyDialectGivesTheSameFrames(String dialect) {
        assertTheFrames(new Reader().read(text(dialect)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "UTF-8",
                "UTF-16",
                "UTF-16LE",
                "UTF-16BE",
                "x-UTF-16LE-BOM",
                "X-UTF-32LE-BOM",
                "windows-1251",
                "GBK"
            })
    void aChannelIsFoundInAnyEncoding(String encoding) {
        byte[] file = text(PLAIN.replace("v_r", "Напряжение")).getBytes(Charset.forName(encoding));
        assertTheFrames(new Reader().channels("v_r=Напряжение").read(Reader.payload(file)));
    }

    @Test
    void archivesAreUnpacked() throws IOException {
        byte[] file = text(PLAIN).getBytes(StandardCharsets.UTF_8);
        assertTheFrames(new Reader().read(Reader.payload(Reader.gzip(file))));
        assertTheFrames(new Reader()
                .read(Reader.payload(Reader.zip(Map.of("a/b.csv", file, "__MACOSX/._b.csv", new byte[4])))));
        new Reader().refuses(Reader.payload(Reader.zip(Map.of("mimetype", file))), "unsupported-format", "CSV");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "NaN",
                "null",
                "Bad",
                "#VALUE!",
                "#DIV/0!",
                "N/A",
                ".",
                "-1.#IND",
                "n. def.",
                "NeuN",
                "非数字",
                "I/O Timeout"
            })
    void missingDataHasManySpellings(String spelling) {
        Frames frames = new Reader().read(text(PLAIN.replace("0.81", spelling)));
        assertThat(Reader.values(frames, 1)).containsExactly(1.01, 0.08, Double.NaN, -0.04);
        assertThat(Reader.codes(frames)).contains("values-missing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"13,089.5", "13.089,5", "13 089,5", "13’089.5", "13089,5"})
    void digitsMayBeGrouped(String volts) {
        Frames frames = new Reader()
                .base(100, 13.0895, 60)
                .units("V-LL", null, null, null, null)
                .read("t;v_mag;v_ang;i_r;i_i\n0;" + volts + ";0;1;0");
        assertThat(Reader.values(frames, 0)[0]).isCloseTo(1, within(1e-12));
    }

    @Test
    void aCommaThatCouldMeanEitherIsSettledByASetting() {
        String table = "t\tv_r\tv_i\ti_r\ti_i\n0\t1,027\t0\t1\t0\n";
        new Reader().refuses(table, "ambiguous-number", "line 2, column `v_r`", "format.decimalMark");
        assertThat(Reader.values(new Reader().format("decimalMark=comma").read(table), 0)[0])
                .isEqualTo(1.027);
    }

    @Test
    void aLastLineThatWasCutShortIsNotRead() {
        Frames frames = new Reader().read(text(PLAIN + "0.06,1.0,0.1,0."));
        assertTheFrames(frames);
        assertThat(Reader.codes(frames)).containsExactly("rows-skipped");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            0.81       | 0.8.1          | invalid-number    | line 3, column `i_r`
            0.81       | 0,81           | malformed-table   | line 3 has 6 cells
            0.81       | "0.81          | malformed-table   | never closed
            0.81       | inf            | out-of-range      | line 3, column `i_r`
            0.02,      | noon,          | invalid-timestamp | line 3, column `t`
            0.02,      | ,              | missing-timestamp | line 3, column `t`
            t,v_r      | x,v_r          | missing-column    | channels.t
            v_i        | w              | missing-column    | has `v_r` but no `v_i`
            i_i¶       | i_i,v_r¶       | ambiguous-column  | `v_r#2`, `v_r#6`
            t,v_r,v_i,i_r,i_i¶ | ~~     | missing-header    | line 1
            """)
    void aFaultIsRefusedByItsPlace(String right, String wrong, String code, String words) {
        new Reader().refuses(text(PLAIN.replace(right, wrong)), code, words);
    }

    @Test
    void theNumbersOfRowsAreNotTakenForTheTime() {
        new Reader().refuses(",v_r,v_i,i_r,i_i\n0,1,0,1,0\n1,1,0,1,0\n", "missing-column", "channels.t");
    }

    @Test
    void jsonUnderARemarkIsNotTakenForATable() {
        new Reader().refuses(text("// exported¶[{'t': 0, 'v_r': 1}]"), "malformed-json", "line 1");
    }

    @Test
    void aMappedColumnMustBeThere() {
        new Reader().channels("v_mag=G9.VM").refuses(text(PLAIN), "missing-column", "`channels.v_mag` is `G9.VM`");
        new Reader().channels("v_r=U (A)").refuses(text(PLAIN.replace("v_r", "U (B)")), "missing-column", "`U (A)`");
        new Reader().channels("v_r=u", "v_i=U").refuses(text(PLAIN.replace("v_r", "U")), "ambiguous-column", "`U`");
    }

    @Test
    void eachLimitRefusesByName() throws IOException {
        String table = text(PLAIN);
        String frames = "{\"frames\": [{\"t\": 0}, {\"t\": 1}, {\"t\": 2.000000000001}]}";
        limited(1000, 9, 9, 9, 99).refuses(Reader.payload(Reader.gzip(new byte[100_000])), "limit-exceeded", "bytes");
        limited(1000, 2, 9, 9, 99).refuses(table, "limit-exceeded", "2 frames");
        limited(1000, 2, 9, 9, 99).refuses(frames, "limit-exceeded", "2 frames");
        limited(1000, 9, 4, 9, 99).refuses(table, "limit-exceeded", "4 columns");
        limited(1000, 9, 9, 2, 99).refuses(frames, "limit-exceeded", "nesting");
        limited(1000, 9, 9, 9, 4).refuses(table, "limit-exceeded", "number-length");
        limited(1000, 9, 9, 9, 4).refuses(frames, "limit-exceeded", "number-length");
    }

    private static Reader limited(int bytes, int frames, int columns, int nesting, int numberLength) {
        return new Reader().limits(new IngestLimits(bytes, frames, columns, nesting, numberLength));
    }

    private static void assertTheFrames(Frames frames) {
        assertThat(Reader.steps(frames)).containsExactly(0, 0.02, 0.02);
        for (int k = 0; k < FRAMES.length; k++) {
            assertThat(Reader.values(frames, k)).containsExactly(FRAMES[k]);
        }
    }
}
