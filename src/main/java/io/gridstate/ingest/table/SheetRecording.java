package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.NameIndex;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.table.Sheet.Column;
import io.gridstate.ingest.time.TimeTexts;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.ingest.units.StatedUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a sheet as a recording: finds its time, and makes a channel of each other column. */
public final class SheetRecording {
    private static final Set<String> DATE_NAMES = Set.of("date", "day", "datum", "fecha", "data", "дата", "日期");
    private static final Set<String> MILLISECOND_NAMES = Set.of("ms", "msec", "millis", "millisecond", "milliseconds");
    private static final Set<String> INDEX_NAMES = Set.of("", JsonSheet.INDEX, "unnamed0");
    private static final Pattern COUNTED_UNIT =
            Pattern.compile("(?i)(?:.*[_ /])?(?:(ms|msec|milliseconds?)|(us|µs|μs|microseconds?)|(ns|nanoseconds?))");

    private final Sheet sheet;
    private final ReadContext context;
    private final SheetNumbers numbers;
    /** Those that are not part of the time. */
    private final Set<Column> others;

    private SheetRecording(Sheet sheet, ReadContext context) {
        this.sheet = sheet;
        this.context = context;
        numbers = new SheetNumbers(sheet, context);
        others = new LinkedHashSet<>(sheet.columns());
    }

    public static Recording of(Sheet sheet, ReadContext context) {
        if (sheet.columns().isEmpty() && sheet.rows() == 0) {
            return new Recording(
                    sheet.kind(), "", Timeline.of(new Timestamp[0], row -> ""), List.of(), Double.NaN, false);
        }
        return new SheetRecording(sheet, context).read();
    }

    private Recording read() {
        Column time = timeColumn();
        others.remove(time);
        Locator locator = sheet.locator(time);
        IntFunction<String> stamps = stamps(time);
        LongTable longTable = LongTable.find(sheet, List.copyOf(others), context);
        if (longTable != null) {
            return longTable.pivot(time, stamps, unit(time), numbers);
        }
        context.limits().requireFrames(sheet.rows());
        Timestamp[] times = TimeColumn.read(TimeColumn.cells(sheet.rows(), stamps), unit(time), locator, context);
        List<String> names = Headers.unique(
                sheet.columns().stream().map(column -> column.name).toList());
        List<Channel> channels = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
            Column column = sheet.columns().get(k);
            if (others.contains(column)) {
                List<String> aliases = new ArrayList<>(column.notes);
                column.notes.forEach(note -> aliases.add(column.name + " " + note));
                aliases.add(column.name);
                channels.add(new Channel(
                        names.get(k),
                        aliases,
                        statedUnit(column),
                        "",
                        0,
                        sheet.locator(column),
                        () -> numbers.read(
                                column, IntStream.range(0, sheet.rows()).toArray())));
            }
        }
        return new Recording(sheet.kind(), time.name, Timeline.of(times, locator), channels, Double.NaN, false);
    }

    private static String statedUnit(Column column) {
        return Stream.concat(
                        Stream.of(Headers.unit(column.name)),
                        column.notes.stream().map(note -> note.replaceAll("^[\\[(]|[])]$", "")))
                .filter(unit -> StatedUnit.of(unit) != null)
                .findFirst()
                .orElse(Headers.unit(column.name));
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
                .max(Comparator.comparingInt(SheetRecording::rank))
                .or(this::unnamedTime)
                .orElseThrow(() -> IngestException.inBody(
                        "missing-column",
                        "channels.t",
                        "no column is called `t`, `time` or `timestamp`, or holds dates; name the time's column with `channels.t`. The columns are "
                                + Headers.listed(names)));
    }

    private static int rank(Column column) {
        return column.name.isEmpty()
                ? column.notes.stream().mapToInt(Headers::timeRank).max().orElse(0)
                : Headers.timeRank(column.name);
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

    /** With the date and the milliseconds joined on, where they have columns of their own. */
    private IntFunction<String> stamps(Column time) {
        IntFunction<String> stamps = numbers.normalized(time);
        for (Column column : List.copyOf(others)) {
            String key = Headers.key(column.name);
            IntFunction<String> soFar = stamps;
            if (column.name.equals(time.name) && !key.isEmpty()) {
                requireSame(time, column);
            } else if (DATE_NAMES.contains(key)
                    && TimeTexts.isDateAlone(column.cell(0))
                    && TimeTexts.isUndated(time.cell(0))) {
                stamps = row -> column.cell(row) + " " + soFar.apply(row);
            } else if (MILLISECOND_NAMES.contains(key)
                    && time.cell(0).matches(".*:\\d\\d:\\d\\d|\\d{10}")
                    && column.cell(0).matches("\\d{1,3}")) {
                stamps = row -> soFar.apply(row) + "." + milliseconds(column, row);
            } else {
                continue;
            }
            others.remove(column);
        }
        return stamps;
    }

    private String milliseconds(Column column, int row) {
        String cell = column.cell(row);
        if (!cell.matches("\\d{1,3}")) {
            throw sheet.locator(column).refuse("invalid-timestamp", row, "must be a whole number from 0 to 999");
        }
        return "0".repeat(3 - cell.length()) + cell;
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
