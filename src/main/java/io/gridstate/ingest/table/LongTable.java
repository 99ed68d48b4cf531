package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.table.Sheet.Column;
import io.gridstate.ingest.time.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a table with one row per value, as historians write it, into one with a row per instant. */
public final class LongTable {
    public static final String KIND = ", one row per value";

    private static final Set<String> VALUE_NAMES =
            Set.of("value", "values", "val", "reading", "wert", "messwert", "valeur", "valor", "значение");
    /** Best first. */
    private static final List<String> KEY_NAMES = List.of(
            "pointtag",
            "tag",
            "tagname",
            "signal",
            "signalname",
            "channel",
            "name",
            "variable",
            "field",
            "measurementkey",
            "measurement",
            "key",
            "point",
            "pointid",
            "historianid",
            "signalid",
            "id");

    private static final Set<String> QUALITY_NAMES =
            Set.of("quality", "status", "qualityflags", "stateflags", "dataquality");

    /** The rows of the sheet that hold one channel. */
    private record Rows(IntStream.Builder rows, BitSet instants, int first) {}

    private final Sheet sheet;
    private final List<Column> columns;
    private final Column key;
    private final Column value;
    private final ReadContext context;
    private final int[] instantOf;
    /** For each instant, the row where it first appears. */
    private final List<Integer> firstRows = new ArrayList<>();

    private LongTable(Sheet sheet, List<Column> columns, Column key, Column value, ReadContext context) {
        this.sheet = sheet;
        this.columns = columns;
        this.key = key;
        this.value = value;
        this.context = context;
        instantOf = new int[sheet.rows()];
    }

    /** Among the columns that are not the time; null for a table that has a column for each channel already. */
    static @Nullable LongTable find(Sheet sheet, List<Column> columns, ReadContext context) {
        Set<String> wanted = new HashSet<>();
        context.source()
                .channels()
                .forEach((signal, name) -> wanted.add(signal.equals(IngestSettings.TIME) ? "" : Headers.key(name)));
        wanted.remove("");
        if (columns.stream().anyMatch(column -> wanted.contains(Headers.key(column.name)))) {
            return null;
        }
        Column value = valueColumn(sheet, columns, wanted);
        Column key = value == null ? null : keyColumn(sheet, columns, value, wanted);
        return value == null || key == null ? null : new LongTable(sheet, columns, key, value, context);
    }

    Recording pivot(SheetTime time, SheetNumbers numbers) {
        Map<String, Rows> byKey = group(time.stamps()::get);
        Locator ofRow = sheet.locator(time.column());
        Locator locator = instant -> ofRow.place(firstRows.get(instant));
        Timestamp[] times = time.read(firstRows.stream().map(time.stamps()::get).toList(), locator);
        List<Channel> channels = new ArrayList<>();
        byKey.forEach((name, rows) -> channels.add(channel(name, rows, numbers)));
        return new Recording(
                sheet.kind() + KIND, time.column().name, Timeline.of(times, locator), channels, Double.NaN, false);
    }

    private Map<String, Rows> group(IntFunction<String> stamps) {
        Map<String, Rows> byKey = new LinkedHashMap<>();
        Map<String, Integer> instantAt = new HashMap<>();
        for (int row = 0; row < sheet.rows(); row++) {
            int first = row;
            Rows channel =
                    byKey.computeIfAbsent(key.cell(row), absent -> new Rows(IntStream.builder(), new BitSet(), first));
            String stamp = stamps.apply(row);
            Integer instant = instantAt.get(stamp);
            // A channel's second value under one stamp is a repeated frame, and is treated as one.
            if (instant == null || channel.instants().get(instant)) {
                instant = firstRows.size();
                instantAt.putIfAbsent(stamp, instant);
                firstRows.add(row);
                context.limits().requireFrames(firstRows.size());
            }
            context.limits().requireColumns(byKey.size());
            context.limits().requireCells((long) byKey.size() * firstRows.size());
            channel.instants().set(instant);
            channel.rows().add(row);
            instantOf[row] = instant;
        }
        return byKey;
    }

    private Channel channel(String name, Rows all, SheetNumbers numbers) {
        Quality quality = new Quality(sheet, named(columns, QUALITY_NAMES));
        Column unit = named(columns, Set.of("unit", "units"));
        int[] rows = all.rows().build().toArray();
        int[] instants = Arrays.stream(rows).map(row -> instantOf[row]).toArray();
        List<String> headers = Stream.concat(
                        Stream.of(name),
                        columns.stream()
                                .filter(column -> !column.equals(key) && !column.equals(quality.column()))
                                .map(column -> column.cell(all.first()))
                                .filter(cell -> !cell.isEmpty() && !Cells.isValue(cell)))
                .toList();
        Locator locator = instant -> {
            int row = Arrays.stream(rows)
                    .filter(k -> instantOf[k] == instant)
                    .findFirst()
                    .orElse(firstRows.get(instant));
            return sheet.locator(value).place(row) + " (" + IngestException.quote(name) + ")";
        };
        return new Channel(
                name,
                headers,
                unit == null ? Headers.unit(name) : unit.cell(all.first()),
                "",
                0,
                locator,
                () -> quality.screen(rows, kept -> numbers.read(value, kept)).spread(instants, firstRows.size()),
                () -> numbers.readStatusWords(value, rows).spread(instants, firstRows.size()));
    }

    /** By its name, or as the only column of numbers beside one that holds the user's channel names. */
    private static @Nullable Column valueColumn(Sheet sheet, List<Column> columns, Set<String> wanted) {
        Column named = named(columns, VALUE_NAMES);
        if (named != null || columns.stream().noneMatch(column -> matches(sheet, column, wanted) > 0)) {
            return named;
        }
        List<Column> numeric = columns.stream()
                .filter(column -> matches(sheet, column, wanted) == 0
                        && sheet.sample(column).stream().anyMatch(Cells::isValue))
                .toList();
        return numeric.size() == 1 ? numeric.get(0) : null;
    }

    private static @Nullable Column keyColumn(Sheet sheet, List<Column> columns, Column value, Set<String> wanted) {
        List<Column> candidates =
                columns.stream().filter(column -> !column.equals(value)).toList();
        return candidates.stream()
                .filter(column -> matches(sheet, column, wanted) > 0)
                .max(Comparator.comparingLong(column -> matches(sheet, column, wanted)))
                .or(() -> KEY_NAMES.stream()
                        .map(name -> named(candidates, Set.of(name)))
                        .filter(Objects::nonNull)
                        .findFirst())
                .or(() -> candidates.stream()
                        .filter(column -> sheet.sample(column).stream().noneMatch(Cells::isValue)
                                && sheet.sample(column).stream().distinct().count() > 1)
                        .findFirst())
                .orElse(null);
    }

    /** How many of the user's channel names a column holds. A file sorted by channel has them far apart. */
    private static long matches(Sheet sheet, Column column, Set<String> wanted) {
        if (wanted.isEmpty()) {
            return 0;
        }
        int stride = Math.max(1, sheet.rows() / 1000) | 1;
        return Stream.concat(
                        sheet.sample(column).stream(),
                        IntStream.iterate(0, row -> row < sheet.rows(), row -> row + stride)
                                .mapToObj(column::cell))
                .distinct()
                .filter(cell -> !cell.contains(".") || !Cells.isValue(cell))
                .map(Headers::key)
                .filter(wanted::contains)
                .count();
    }

    private static @Nullable Column named(List<Column> columns, Set<String> names) {
        return columns.stream()
                .filter(column -> names.contains(Headers.key(column.name)))
                .findFirst()
                .orElse(null);
    }
}
