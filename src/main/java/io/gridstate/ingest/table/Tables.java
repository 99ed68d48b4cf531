package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.ByteBudget;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the tables of a payload, each by the reader for its bytes, as one recording. */
public final class Tables {
    /** On any early line, so that JSON under a remark is refused as JSON, and not read as a table. */
    private static final Pattern JSON = Pattern.compile("(?m)^[ \\t]*+(\\{\\s*+[\"}]|\\[\\s*+[\\[{\\]])");

    private static final int HEAD = 2000;

    /** @param name of its file, or in its workbook */
    record Table(String name, Supplier<Sheet> sheet) {}

    private Tables() {}

    /** From a payload whose gzip and zip have been undone. */
    public static Recording read(Payload payload, ReadContext context) {
        ByteBudget budget = new ByteBudget(context.limits());
        payload.files().forEach(file -> budget.spend(file.bytes().length));
        List<Table> tables = new ArrayList<>();
        for (Payload.File file : payload.files()) {
            if (WorkbookSheets.isWorkbook(file.bytes())) {
                tables.addAll(WorkbookSheets.read(file, budget, context));
            } else if (MatSheet.isMatFile(file.bytes())) {
                tables.add(new Table(file.name(), () -> MatSheet.read(file.bytes(), budget, context)));
            } else {
                tables.add(new Table(file.name(), () -> sheet(text(file, context), payload.mediaType(), context)));
            }
        }
        if (tables.isEmpty()) {
            throw IngestException.inFile("wrong-files", "the request holds no file; send a table or a COMTRADE record");
        }
        Table first = tables.get(0);
        return tables.size() == 1
                ? SheetRecording.of(first.sheet().get().named(first.name(), false), context)
                : JoinedTables.read(tables, context);
    }

    private static Sheet sheet(Text text, String mediaType, ReadContext context) {
        String head = text.head(HEAD);
        // A claim to be JSON counts for a single line, so that broken JSON is refused as such.
        boolean json = isJson(text)
                || (mediaType.equals("application/json")
                        && (head.stripLeading().startsWith("{")
                                || text.reader()
                                                .lines()
                                                .filter(line -> !line.isBlank())
                                                .limit(2)
                                                .count()
                                        < 2));
        return json ? JsonSheet.read(text.whole(), context.limits()) : CsvSheet.read(text, context);
    }

    /** A table may have JSON among its title rows, but does not end as JSON does. */
    private static boolean isJson(Text text) {
        String head = text.head(HEAD);
        Matcher start = JSON.matcher(head);
        return start.find()
                && (head.substring(0, start.start()).isBlank() || text.tail(20).matches("(?s).*[}\\]][\\s`]*"));
    }

    private static Text text(Payload.File file, ReadContext context) {
        Text text = new Text(file.bytes(), context);
        String head = text.head(HEAD);
        if (head.chars().filter(c -> c < '\t').count() > head.length() / 50) {
            throw IngestException.inFile(
                    "unsupported-format",
                    "the file is not text. Send CSV, JSON, .xlsx, a MATLAB v5 file or COMTRADE; a .dat needs its .cfg, and an .xls or Parquet file must be saved as CSV");
        }
        return text;
    }
}
