package io.gridstate.ingest.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Reader;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
    private static final IngestLimits MEGABYTE = new IngestLimits(1 << 20, 1000, 100, 16, 100);

    @ParameterizedTest
    @CsvSource({
        "45365.5, false, 2024-03-14 12:00:00.040",
        "43903.5, true, 2024-03-14 12:00:00.040",
        "0.5, false, 12:00:00.040",
        "1.5, false, 1 days 12:00:00.040"
    })
    void theSheetOfDataIsFoundAndItsDatesKeepTheirMilliseconds(double day, boolean from1904, String last)
            throws IOException {
        String notes = "<row><c t='s'><v>5</v></c></row>";
        byte[] workbook = Reader.zip(SyntheticWorkbook.parts(from1904, notes, "", SyntheticWorkbook.rows(day)));
        for (byte[] sent : List.of(workbook, Reader.zip(Map.of("a.xlsx", workbook)))) {
            Frames frames = new Reader().format("decimalMark=comma").read(Reader.payload(sent));
            assertThat(Reader.steps(frames)).containsExactly(0, 0.02, 0.02);
            assertThat(frames.time(2)).hasToString(last);
            assertThat(Reader.values(frames, 2)).containsExactly(1.027, 0, 0.82, Double.NaN);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            <row/>                                                | 400000 | limit-exceeded     | bytes
            <row><c r='XFD1'><v>1</v></c></row>                   | 100    | limit-exceeded     | cells
            <row><c t='s'><v>6</v></c></row>                      | 1000   | limit-exceeded     | bytes
            <row><c r='ZZZZZZ1'/></row>                           | 1      | malformed-workbook | columns
            <row><c><row/></c></row>                              | 1      | malformed-workbook | outside their rows
            <row><c><f t='array' ref='A1:A1'>1</f></c></row>      | 2000   | malformed-workbook | array formulas
            <row><c t='s'><v>2000000000</v></c></row>             | 1      | malformed-workbook | damaged
            <row>                                                 | 1      | malformed-workbook | damaged
            """)
    void aSmallFileCannotAskForMuch(String row, int times, String code, String words) throws IOException {
        Payload workbook = SyntheticWorkbook.of(SyntheticWorkbook.HEADER + row.repeat(times));
        assertThat(workbook.bytes().length).isLessThan(20_000);
        new Reader().limits(MEGABYTE).refuses(workbook, code, words);
    }

    @Test
    void severalWorkbooksShareTheLimit() throws IOException {
        byte[] padded = SyntheticWorkbook.of(SyntheticWorkbook.rows(0.5) + " ".repeat(600_000))
                .bytes();
        assertThat(new Reader().limits(MEGABYTE).read(Reader.payload(padded)).size())
                .isEqualTo(3);
        new Reader().limits(MEGABYTE).refuses(Reader.payload(padded, padded), "limit-exceeded", "bytes");
    }
}
