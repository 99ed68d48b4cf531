package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Text;
import io.gridstate.ingest.table.CsvRows.Row;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the table in delimited text or a workbook's rows: below its titles, under its header rows, and around what interrupts it. */
final class CsvSheet {
    private static final int HEAD_ROWS = 300;
    private static final Pattern SUMMARY = Pattern.compile("(?i)(total|sum|summe|average|mean|min|max)[a-z]*:?");
    private static final Pattern SIGNAL = Pattern.compile("[vi][abc]{0,2}(r|i|mag|ang)|[pq]|vg");

    private final ReadContext context;
    private final char separator;
    private final Sheet sheet;
    /** Titles and headers, which come again wherever files were joined. */
    private final Set<List<String>> preamble = new HashSet<>();

    /** In a workbook each cell has its place, so no row is too short or too long. */
    private final boolean isGrid;

    private int width;
    private @Nullable Row firstSkipped;
    private @Nullable Row firstShort;
    private int skipped;

    private CsvSheet(Sheet sheet, boolean isGrid, ReadContext context) {
        this.isGrid = isGrid;
        this.context = context;
        this.sheet = sheet;
        separator = sheet.separator();
    }

    static Sheet read(Text text, ReadContext context) {
        char separator = CsvRows.separator(text, context.limits());
        Iterator<Row> rows = CsvRows.read(text, separator, context.limits());
        CsvSheet reader = new CsvSheet(new Sheet("table", "line", separator, context.limits()), false, context);
        List<Row> head = head(rows);
        if (separator == CsvRows.SPACES) {
            reader.joinSpacedNames(head, text);
        }
        return reader.fill(head, rows, !text.tail(1).matches("[\\r\\n]"));
    }

    /** Fills an empty sheet from a workbook's rows. */
    static Sheet read(Iterator<Row> rows, Sheet sheet, ReadContext context) {
        return new CsvSheet(sheet, true, context).fill(head(rows), rows, false);
    }

    private static List<Row> head(Iterator<Row> rows) {
        List<Row> head = new ArrayList<>();
        while (head.size() < HEAD_ROWS && rows.hasNext()) {
            Row row = rows.next();
            if (row.filled() > 0) {
                head.add(row);
            }
        }
        return head;
    }

    private Sheet fill(List<Row> head, Iterator<Row> rest, boolean mayEndCut) {
        for (int k = readHeaders(head); k < head.size(); k++) {
            add(head.get(k), k == head.size() - 1 && !rest.hasNext() && mayEndCut);
        }
        while (rest.hasNext()) {
            add(rest.next(), !rest.hasNext() && mayEndCut);
        }
        report();
        return sheet;
    }

    /** Where a header has more words than the data has columns, its wider gaps may part its names. */
    private void joinSpacedNames(List<Row> head, Text text) {
        double usual = BatchStatistics.median(head.stream().filter(this::isData).mapToDouble(Row::filled));
        Iterator<String> lines = text.reader().lines().iterator();
        int read = 0;
        for (int k = 0; k < head.size() && !isData(head.get(k)); k++) {
            Row row = head.get(k);
            String line = "";
            for (; read < row.line(); read++) {
                line = lines.next();
            }
            Row phrases = CsvRows.phrases(row.line(), line);
            if (row.filled() > usual && phrases.filled() == usual) {
                preamble.add(row.trimmed());
                head.set(k, phrases);
            }
        }
    }

    /** Makes the columns, and answers where in the head the data starts. */
    private int readHeaders(List<Row> head) {
        List<Row> data = head.stream().filter(this::isData).toList();
        double usual = data.isEmpty() ? 2 : BatchStatistics.median(data.stream().mapToDouble(Row::filled));
        int header = header(head, data, usual);
        int first = header;
        while (first > 0 && !isData(head.get(first - 1)) && head.get(first - 1).filled() >= Math.max(3, usual - 1)) {
            first--;
        }
        int end = header + 1;
        while (end < head.size() && (head.get(end).values() == 0 || namesTheTime(head.get(end)))) {
            end++;
        }
        head.subList(0, end).forEach(row -> preamble.add(row.trimmed()));
        List<Row> body = data.stream()
                .filter(row -> row.line() > head.get(header).line())
                .toList();

        List<String> names = new ArrayList<>(head.get(header).trimmed());
        // R, and pandas between blanks, give the column of row labels no cell in the header.
        boolean labelled = !isGrid
                && !body.isEmpty()
                && body.stream().allMatch(row -> row.trimmed().size() == names.size() + 1)
                && hasRowLabels(names, body);
        if (labelled) {
            names.add(0, "");
        }
        Row named = head.get(header);
        List<Row> noteRows = head.subList(first, end).stream()
                .filter(row -> row.line() != named.line()
                        && (separator == CsvRows.SPACES
                                ? row.filled() == named.filled()
                                : row.cells().size() > 1))
                .toList();
        for (int k = 0; k < names.size(); k++) {
            int at = labelled ? k - 1 : k;
            List<String> notes = noteRows.stream()
                    .map(row -> at >= 0 && at < row.cells().size() ? row.cells().get(at) : "")
                    .filter(note -> !note.isEmpty())
                    .toList();
            sheet.addColumn(names.get(k), notes);
        }
        width = body.isEmpty() || separator == CsvRows.SPACES
                ? names.size()
                : Math.min(names.size(), (int) BatchStatistics.median(
                        body.stream().mapToDouble(row -> row.cells().size())));
        return end;
    }

    private static boolean hasRowLabels(List<String> names, List<Row> body) {
        if (names.stream().noneMatch(name -> Headers.timeRank(name) > 0)) {
            return true;
        }
        return SheetTime.countsRows(body.stream().map(row -> row.cells().get(0)).toList());
    }

    /** Of the rows of words that are about as wide as the data, the one that names the most of what is looked for. */
    private int header(List<Row> head, List<Row> data, double usual) {
        Set<String> wanted =
                context.source().channels().values().stream().map(Headers::key).collect(Collectors.toSet());
        int best = -1;
        double bestScore = -1;
        int dataRows = 0;
        for (int k = 0; k < head.size() && dataRows < Math.max(1, data.size()) + (data.isEmpty() ? 1 : 0); k++) {
            Row row = head.get(k);
            if (isData(row)) {
                dataRows++;
                if (dataRows > 1
                        && row.filled() >= usual
                        && isData(head.get(k - 1))
                        && head.get(k - 1).filled() >= usual) {
                    break;
                }
            } else if (row.filled() >= Math.max(2, 0.6 * usual)) {
                long named = row.cells().stream()
                        .filter(cell -> !cell.isEmpty()
                                && (wanted.contains(Headers.key(cell))
                                        || SIGNAL.matcher(Headers.key(cell)).matches()))
                        .count();
                boolean remark = row.cells().get(0).startsWith("#")
                        || (separator == CsvRows.SPACES && Math.abs(row.filled() - usual) > 1);
                double score = named
                        + (namesTheTime(row) ? 1 : 0)
                        + Math.min(1, (row.filled() + 1) / usual) * (remark ? 0.2 : 0.9);
                if (score > bestScore) {
                    best = k;
                    bestScore = score;
                }
            }
        }
        if (best < 0) {
            throw IngestException.inFile(
                    "missing-header",
                    head.isEmpty()
                            ? "the file is empty"
                            : "line %s is %s, and no row above the data names the columns; a table needs a header such as `t,v_r,v_i,i_r,i_i`"
                                    .formatted(head.get(0).line(), shown(head.get(0))));
        }
        return best;
    }

    /** Between blanks, a title with a few figures in it has as many cells as a row. */
    private boolean isData(Row row) {
        long values = row.values();
        return values >= 2 && (separator != CsvRows.SPACES || 2 * values >= row.filled()) && !namesTheTime(row);
    }

    private static boolean namesTheTime(Row row) {
        // A lone T in a row of numbers is R's TRUE.
        int shortest = row.values() < 2 ? 1 : 2;
        return row.cells().stream()
                .anyMatch(cell -> cell.length() >= shortest && !Cells.isValue(cell) && Headers.timeRank(cell) > 0);
    }

    private void add(Row row, boolean mayBeCut) {
        int most = isGrid
                ? Math.min(row.cells().size(), sheet.columns().size())
                : row.cells().size();
        List<String> cells = new Row(row.line(), row.cells().subList(0, most)).trimmed();
        if (cells.isEmpty() || preamble.contains(cells)) {
            return;
        }
        boolean isShort = !isGrid && row.cells().size() < width;
        boolean comment =
                cells.get(0).startsWith("#") && (cells.get(0).length() == 1 || !Cells.isMissing(cells.get(0)));
        if (comment
                || (cells.get(0).isEmpty() && cells.stream().noneMatch(Cells::isValue))
                || isSummary(cells)
                || (isShort && mayBeCut)
                || ((isShort || cells.size() == 1) && !Cells.isValue(cells.get(0)) && row.values() < 2)) {
            firstSkipped = skipped++ == 0 ? row : firstSkipped;
            return;
        }
        List<Sheet.Column> columns = sheet.columns();
        if (cells.size() > columns.size() || (isShort && separator == CsvRows.SPACES)) {
            throw IngestException.inFile(
                    "malformed-table",
                    "line %s has %s cells, but the header has %s%s"
                            .formatted(
                                    row.line(),
                                    cells.size(),
                                    columns.size(),
                                    separator == ','
                                            ? "; numbers with a decimal comma need quotes, or another separator"
                                            : ""));
        }
        firstShort = isShort && firstShort == null ? row : firstShort;
        int index = sheet.addRow(row.line());
        for (int k = 0; k < cells.size(); k++) {
            columns.get(k).set(index, cells.get(k));
        }
    }

    /** A spreadsheet's row of totals has a word where its time would be. */
    private boolean isSummary(List<String> cells) {
        return SUMMARY.matcher(cells.get(0)).matches()
                && Headers.timeRank(sheet.columns().get(0).name) > 0;
    }

    private void report() {
        if (firstSkipped != null) {
            context.warn(
                    "rows-skipped",
                    "Skipped %s line(s) that are remarks, totals or cut short; the first is line %s, %s."
                            .formatted(skipped, firstSkipped.line(), shown(firstSkipped)));
        }
        if (firstShort != null) {
            context.warn(
                    "short-rows",
                    "Line %s has only %s of %s cells. In it, and in others like it, the last columns were taken to be the missing ones."
                            .formatted(firstShort.line(), firstShort.cells().size(), width));
        }
    }

    private String shown(Row row) {
        return IngestException.quote(String.join(String.valueOf(separator), row.trimmed()));
    }
}
