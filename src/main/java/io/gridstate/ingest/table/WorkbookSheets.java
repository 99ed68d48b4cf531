package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.ByteBudget;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.table.CsvRows.Row;
import io.gridstate.ingest.table.Tables.Table;
import io.gridstate.ingest.time.Timestamp;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads the visible sheets of an .xlsx workbook. A cell gives its value and not what Excel shows, so no digit is lost. */
final class WorkbookSheets {
    /** What a number format shows as it stands: quotes, escapes, padding, colours and locales. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?![hms]+])[^]]*+]|(?i:general)");

    private static final Pattern TIME_FIELD = Pattern.compile("(?i)[ydhs]");
    /** Formats of dates that a workbook only numbers, since they differ by locale. */
    private static final Pattern DATE_FORMAT_IDS = Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");
    /** A day number is a double, and no finer than this. */
    private static final long RESOLUTION_NANOS = 10_000;

    private static final long STEPS_A_DAY = 86_400 * Timestamp.NANOS_PER_SECOND / RESOLUTION_NANOS;
    /** Fewer days than this are a duration. */
    private static final int EARLIEST_DAY = 1000;

    private static final int LATEST_DAY = 2_958_465;
    private static final DateTimeFormatter CLOCK = new DateTimeFormatterBuilder()
            .appendPattern("HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 3, 9, true)
            .toFormatter(Locale.ROOT);

    private final LocalDate dayZero;
    private final IngestLimits limits;
    private final ByteBudget budget;
    private final Map<Integer, Boolean> isDateFormat = new HashMap<>();
    /** Of all sheets, which may all name one part that the file holds once. */
    private long cells;

    private WorkbookSheets(ReadableWorkbook workbook, IngestLimits limits, ByteBudget budget) {
        dayZero = workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
        this.limits = limits;
        this.budget = budget;
    }

    /** Any other zip has been unpacked by now. */
    static boolean isWorkbook(byte[] bytes) {
        return bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3;
    }

    static List<Table> read(Payload.File file, ByteBudget budget, ReadContext context) {
        try {
            boolean hasStyles = WorkbookLimits.check(file.bytes(), budget, context.limits());
            try (ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(file.bytes()), new ReadingOptions(hasStyles, true))) {
                return new WorkbookSheets(workbook, context.limits(), budget).tables(workbook, file.name(), context);
            }
        } catch (IngestException e) {
            throw e;
        } catch (IOException | XMLStreamException | RuntimeException e) {
            throw IngestException.inFile(
                    "malformed-workbook",
                    "the file is a damaged workbook, or an Office file of another kind; save the sheet as an Excel workbook (.xlsx) or as CSV");
        }
    }

    private List<Table> tables(ReadableWorkbook workbook, String fileName, ReadContext context) throws IOException {
        List<Table> tables = new ArrayList<>();
        var visible = workbook.getSheets()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .toList();
        for (var sheet : visible) {
            String name = visible.size() == 1 ? fileName : Objects.requireNonNullElse(sheet.getName(), "");
            try (var rows = sheet.openStream()) {
                Iterator<Row> texts = rows.map(this::texts).iterator();
                if (texts.hasNext()) {
                    Sheet read = CsvSheet.read(texts, new Sheet("workbook", "row", '|', limits), context);
                    tables.add(new Table(name, () -> read));
                }
            } catch (IngestException e) {
                if (e.isOverLimit()) {
                    throw e;
                }
                tables.add(new Table(name, () -> {
                    throw e;
                }));
            }
        }
        if (tables.isEmpty()) {
            throw IngestException.inFile("missing-header", "the workbook's sheets are empty or hidden");
        }
        return tables;
    }

    private Row texts(org.dhatim.fastexcel.reader.Row row) {
        cells += Math.max(1, row.getCellCount());
        limits.requireCells(cells);
        Row texts = new Row(row.getRowNum(), row.stream().map(this::text).toList());
        limits.requireColumns(texts.trimmed().size());
        return texts;
    }

    private String text(@Nullable Cell cell) {
        String raw = cell == null ? null : cell.getRawValue();
        if (cell == null || raw == null) {
            return "";
        }
        // Many cells may share one long string, which the file holds once.
        budget.spend(raw.length());
        if (!(cell.getValue() instanceof BigDecimal)) {
            return Cells.strip(raw);
        }
        return isDate(cell) ? date(raw) : Cells.ofNumber(raw);
    }

    private boolean isDate(Cell cell) {
        Integer id = cell.getDataFormatId();
        String format = cell.getDataFormatString();
        return id != null
                && isDateFormat.computeIfAbsent(
                        id,
                        absent -> format == null
                                ? DATE_FORMAT_IDS.matcher(id.toString()).matches()
                                : TIME_FIELD
                                        .matcher(LITERAL.matcher(format).replaceAll(""))
                                        .find());
    }

    private String date(String raw) {
        double days = Double.parseDouble(raw);
        if (!(days >= 0 && days <= LATEST_DAY)) {
            return raw;
        }
        long steps = Math.round(days * STEPS_A_DAY);
        long day = steps / STEPS_A_DAY;
        String clock =
                LocalTime.ofNanoOfDay(steps % STEPS_A_DAY * RESOLUTION_NANOS).format(CLOCK);
        return day == 0 ? clock : day < EARLIEST_DAY ? day + " days " + clock : dayZero.plusDays(day) + " " + clock;
    }
}
