package io.gridstate.ingest;

import io.gridstate.ingest.Recording.Channel;
import io.gridstate.ingest.Recording.Timeline;
import io.gridstate.ingest.Recording.Values;
import io.gridstate.ingest.Sheet.Column;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a table with one row per value, as historians write it, into one with a row per instant. */
final class LongTable {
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

    private static final Set<String> QUALITY_NAMES = Set.of("quality", "status");

    /** The rows of the sheet that hold one channel. */
    private record Rows(IntStream.Builder rows, BitSet instants, int first) {}

    private LongTable() {}

    /** Null for a table that has a column for each channel already. */
    static @Nullable Recording pivot(
            Sheet sheet,
            List<Column> columns,
            Column time,
            Timestamp[] times,
            SheetNumbers numbers,
            ReadContext context) {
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
        if (value == null || key == null) {
            return null;
        }

        Map<String, Rows> byKey = new LinkedHashMap<>();
        Map<Long, Integer> instantAt = new HashMap<>();
        List<Integer> firstRows = new ArrayList<>();
        int[] instantOf = new int[sheet.rows()];
        for (int row = 0; row < sheet.rows(); row++) {
            int first = row;
            Rows channel =
                    byKey.computeIfAbsent(key.cell(row), absent -> new Rows(IntStream.builder(), new BitSet(), first));
            int instant = instantAt.computeIfAbsent(times[row].nanos(), absent -> firstRows.size());
            if (channel.instants().get(instant)) {
                instant = firstRows.size(); // A second value for an instant is a repeated frame, and is treated as one.
            }
            if (instant == firstRows.size()) {
                firstRows.add(row);
            }
            context.limits().requireColumns(byKey.size());
            context.limits().requireCells((long) byKey.size() * firstRows.size());
            channel.instants().set(instant);
            channel.rows().add(row);
            instantOf[row] = instant;
        }

        Column quality = named(columns, QUALITY_NAMES);
        Column unit = named(columns, Set.of("unit", "units"));
        List<Channel> channels = new ArrayList<>();
        byKey.forEach((name, channel) -> {
            int[] rows = channel.rows()
                    .build()
                    .filter(row ->
                            quality == null || !Headers.key(quality.cell(row)).startsWith("bad"))
                    .toArray();
            List<String> aliases = columns.stream()
                    .map(column -> column.cell(channel.first()))
                    .filter(cell -> !cell.isEmpty() && !Cells.isValue(cell))
                    .toList();
            Locator locator = instant -> sheet.locator(value)
                            .place(Arrays.stream(rows)
                                    .filter(row -> instantOf[row] == instant)
                                    .findFirst()
                                    .orElse(firstRows.get(instant)))
                    + " (" + IngestException.quote(name) + ")";
            channels.add(new Channel(
                    name,
                    aliases,
                    unit == null ? Headers.unit(name) : unit.cell(channel.first()),
                    "",
                    0,
                    locator,
                    () -> {
                        Values read = numbers.read(value, rows);
                        double[] imaginary = read.imaginary();
                        return new Values(
                                spread(read.real(), rows, instantOf, firstRows.size()),
                                imaginary == null ? null : spread(imaginary, rows, instantOf, firstRows.size()),
                                read.doubt());
                    }));
        });
        Timestamp[] instants = firstRows.stream().map(row -> times[row]).toArray(Timestamp[]::new);
        Locator timeLocator = instant -> sheet.locator(time).place(firstRows.get(instant));
        return new Recording(
                sheet.kind() + ", one row per value",
                time.name,
                Timeline.of(instants, timeLocator),
                channels,
                Double.NaN,
                false);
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

    private static double[] spread(double[] values, int[] rows, int[] instantOf, int instants) {
        double[] spread = Figures.missing(instants);
        for (int k = 0; k < rows.length; k++) {
            spread[instantOf[rows[k]]] = values[k];
        }
        return spread;
    }
}
