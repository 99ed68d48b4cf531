package io.gridstate.ingest.table;

import io.gridstate.ingest.Reader;
import io.gridstate.ingest.payload.Payload;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parts of an .xlsx, with shared strings as Excel writes them. Style 1 is a date, and 2 a number with a unit. */
public final class SyntheticWorkbook {
    public static final String HEADER =
            "<row r='3'><c r='B3' t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='s'><v>2</v></c><c t='s'><v>3</v></c><c t='s'><v>4</v></c></row>";

    private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

    private SyntheticWorkbook() {}

    /** A title, the header and three frames, from column B on. */
    public static String rows(double firstDay) {
        return IntStream.range(0, 3)
                .mapToObj(k ->
                        "<row r='%s'><c r='B%1$s' s='1'><v>%s</v></c><c s='2'><v>1.027</v></c><c><f>1-1</f><v>0</v></c><c><v>0.8%s</v></c><c t='e'><v>#N/A</v></c><c r='J%1$s' t='s'><v>5</v></c></row>"
                                .formatted(k + 4, firstDay + k * 0.02 / 86_400, k))
                .collect(Collectors.joining("", "<row r='1'><c r='B1' t='s'><v>5</v></c></row>" + HEADER, ""));
    }

    public static Map<String, byte[]> parts(boolean from1904, String... sheets) {
        Map<String, String> parts = new HashMap<>();
        StringBuilder names = new StringBuilder();
        StringBuilder relations = new StringBuilder();
        for (int k = 0; k < sheets.length; k++) {
            parts.put("xl/s" + k + ".xml", "<worksheet><sheetData>" + sheets[k] + "</sheetData></worksheet>");
            names.append("<sheet name='Sheet%s' r:id='r%1$s'/>".formatted(k));
            relations.append("<Relationship Id='r%s' Target='s%1$s.xml'/>".formatted(k));
        }
        parts.put(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/strings.xml' ContentType='%ssharedStrings+xml'/><Override PartName='/xl/styles.xml' ContentType='%1$sstyles+xml'/></Types>"
                        .formatted(TYPE));
        parts.put(
                "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><workbookPr date1904='%s'/><sheets>%s</sheets></workbook>"
                        .formatted(from1904, names));
        parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmt numFmtId='164' formatCode='0.0 \"deg\";[Red]-0'/><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></styleSheet>");
        parts.put(
                "xl/strings.xml",
                Stream.of("Time", "v_r", "v_i", "i_r", "i_i", "A remark", "x".repeat(2000))
                        .map(text -> "<si><t>" + text + "</t></si>")
                        .collect(Collectors.joining("", "<sst>", "</sst>")));
        return parts.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, part -> part.getValue().getBytes(StandardCharsets.UTF_8)));
    }

    static Payload of(String... sheets) throws IOException {
        return Reader.payload(Reader.zip(parts(false, sheets)));
    }
}
