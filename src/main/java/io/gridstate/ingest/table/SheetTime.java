package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.NameIndex;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.table.Sheet.Column;
import io.gridstate.ingest.time.Durations;
import io.gridstate.ingest.time.TimeTexts;
import io.gridstate.ingest.time.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a sheet's time: its column, the others that hold a part of it, its unit and its start. */
final class SheetTime {
    private static final Set<String> DATE_NAMES = Set.of("date", "day", "datum", "fecha", "data", "дата", "日期");
    private static final Set<String> INDEX_NAMES = Set.of("", JsonSheet.INDEX, "unnamed0");
    private static final Pattern COUNTED_UNIT =
            Pattern.compile("(?i)(?:.*[_ /])?(?:(ms|msec|milliseconds?)|(us|µs|μs|microseconds?)|(ns|nanoseconds?))");

    private static final String MIDNIGHT = " 00:00:00.000";
    private static final Pattern START_IN_NAME = Pattern.compile(
            "(?<!\\d)((?:19|20)\\d\\d)-?(\\d\\d)-?(\\d\\d)[-_T ]?(\\d\\d)[-_.]?(\\d\\d)[-_.]?(\\d\\d)(\\.\\d{1,9})?(?!\\d)");

    private final Sheet sheet;
    private final ReadContext context;
    private final Set<Column> others;
    private final Column time;
    private final TimeUnit unit;
    private final List<String> stamps;

    SheetTime(Sheet sheet, SheetNumbers numbers, ReadContext context) {
        this.sheet = sheet;
        this.context = context;
        time = timeColumn();
        others = new LinkedHashSet<>(sheet.columns());
        others.remove(time);
        unit = unit(time);
        stamps = joined(numbers);
    }

    Column column() {
        return time;
    }

    /** The columns that are no part of the time. */
    List<Column> others() {
        return List.copyOf(others);
    }

    /** One for each row. */
    List<String> stamps() {
        return stamps;
    }

    /** Of some or all of the stamps. */
    Timestamp[] read(List<String> cells, Locator locator) {
        Instant named = startInName();
        return TimeColumn.read(cells, unit, named == null ? context.format().startInstant() : named, locator, context);
    }

    /**
     * Each file of JSIS counts seconds from the time in its name. In any other layout, such a time may as well be when
     * the file was saved.
     */
    private @Nullable Instant startInName() {
        Timestamp latest = context.clock().latest();
        boolean isJsis = time.notes.size() >= 2
                && Stream.concat(Stream.of(time.name), time.notes.stream())
                        .anyMatch(cell -> cell.matches("(?i)type|seconds?"));
        Matcher parts = START_IN_NAME.matcher(sheet.name());
        if (!isJsis
                || stamps.isEmpty()
                || !stamps.get(0).matches("-?\\d{1,5}(\\.\\d*)?")
                || (latest != null && latest.form() == Timestamp.Form.SECONDS)
                || !parts.find()) {
            return null;
        }
        try {
            Instant start = LocalDateTime.parse(
                            START_IN_NAME.matcher(parts.group()).replaceFirst("$1-$2-$3T$4:$5:$6$7"))
                    .atZone(ZoneId.of(context.format().timeZone()))
                    .toInstant();
            context.warn(
                    "start-from-name",
                    "The file's seconds count from %s, the time in its name, read in %s."
                            .formatted(start, context.format().timeZone()));
            return start;
        } catch (DateTimeException e) {
            return null;
        }
    }

    private Column timeColumn() {
        List<Column> columns = sheet.columns();
        List<String> names = columns.stream().map(column -> column.name).toList();
        String given = context.source().channels().get(IngestSettings.TIME);
        if (given != null) {
            NameIndex index = new NameIndex();
            columns.forEach(column -> index.add(column.name, column.notes));
            List<Integer> found = index.find(given);
            if (!found.isEmpty()) {
                return columns.get(found.get(0));
            }
            // pandas drops the name of an index in most of its forms.
            return unnamedTime()
                    .filter(column -> INDEX_NAMES.contains(Headers.key(column.name)))
                    .or(() -> columns.stream()
                            .filter(column -> column.name.equals(IngestSettings.TIME))
                            .findFirst())
                    .orElseThrow(() -> NameIndex.missingColumn(IngestSettings.TIME, given, names));
        }
        return columns.stream()
                .filter(column -> rank(column) > 0)
                .max(Comparator.comparingInt(SheetTime::rank))
                .or(this::unnamedTime)
                .orElseThrow(() -> IngestException.inBody(
                        "missing-column",
                        "channels.t",
                        "no column is called `t`, `time` or `timestamp`, or holds dates; name the time's column with `channels.t`. The columns are "
                                + Headers.listed(names)));
    }

    private static int rank(Column column) {
        int noted = column.notes.stream().mapToInt(Headers::timeRank).max().orElse(0);
        // A name that means the time comes before a further header row that does.
        return column.name.isEmpty() ? 2 * noted : Math.max(2 * Headers.timeRank(column.name), Math.min(1, noted));
    }

    /** A column of dates or of epoch counts, or an index that is more than the numbers of the rows. */
    private Optional<Column> unnamedTime() {
        return sheet.columns().stream()
                .filter(column -> {
                    List<String> sample = sheet.sample(column);
                    if (sample.isEmpty() || !Cells.isValue(sample.get(0))) {
                        return false;
                    }
                    boolean index = INDEX_NAMES.contains(Headers.key(column.name));
                    return TimeTexts.isTime(sample.get(0))
                            || Durations.isDuration(sample.get(0))
                            || sample.get(0).matches("[16]\\d{9,18}([.,]\\d+)?")
                            || (index && !countsRows(sample));
                })
                .findFirst();
    }

    /** Whether cells are small whole numbers, as the labels of rows are, even after some were filtered out. */
    static boolean countsRows(List<String> cells) {
        return cells.stream().allMatch(cell -> cell.matches("\\d{1,8}"))
                && (cells.size() == 1 || cells.stream().distinct().count() == cells.size());
    }

    /** With the date and the fractions of a second joined on, where they have columns of their own. */
    private List<String> joined(SheetNumbers numbers) {
        List<String> joined = TimeColumn.cells(sheet.rows(), numbers.normalized(time));
        if (unit == TimeUnit.AUTO) {
            boolean isStated = Stream.concat(Stream.of(time.name), time.notes.stream())
                    .anyMatch(header -> header.toLowerCase(Locale.ROOT).contains("hhmmss"));
            joined = ClockNumbers.withColons(joined, isStated, context);
        }
        for (Column column : List.copyOf(others)) {
            String key = Headers.key(column.name);
            List<String> soFar = joined;
            if (column.name.equals(time.name) && !key.isEmpty()) {
                requireSame(time, column);
            } else if (DATE_NAMES.contains(key)
                    && TimeTexts.isDateAlone(date(column.cell(0)))
                    && TimeTexts.isUndated(soFar.get(0))) {
                joined = TimeColumn.cells(sheet.rows(), row -> date(column.cell(row)) + " " + soFar.get(row));
            } else if ((unit == TimeUnit.AUTO || unit == TimeUnit.S) && FractionColumn.completes(soFar, column)) {
                joined = FractionColumn.join(soFar, column, sheet, numbers, context);
            } else {
                continue;
            }
            others.remove(column);
        }
        return joined;
    }

    /** A workbook gives a date its midnight too. */
    private static String date(String cell) {
        if (cell.endsWith(MIDNIGHT)) {
            return cell.substring(0, cell.length() - MIDNIGHT.length());
        }
        return cell.length() == 8 ? cell.replaceFirst("^((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)$", "$1-$2-$3") : cell;
    }

    /** Some exports give each channel its own time column. */
    private void requireSame(Column time, Column other) {
        for (int row = 0; row < sheet.rows(); row++) {
            if (!other.cell(row).isEmpty() && !other.cell(row).equals(time.cell(row))) {
                throw sheet.locator(other)
                        .refuse(
                                "ambiguous-time",
                                row,
                                "holds two different times; export all channels on one time axis");
            }
        }
    }

    /** As set, or as the header says: {@code time [ms]}, {@code t_us}. */
    private TimeUnit unit(Column time) {
        if (context.format().timeUnit() != TimeUnit.AUTO) {
            return context.format().timeUnit();
        }
        return Stream.concat(Stream.of(Headers.unit(time.name), time.name), time.notes.stream())
                .map(COUNTED_UNIT::matcher)
                .filter(Matcher::matches)
                .findFirst()
                .map(unit -> unit.group(1) != null ? TimeUnit.MS : unit.group(2) != null ? TimeUnit.US : TimeUnit.NS)
                .orElse(TimeUnit.AUTO);
    }
}
