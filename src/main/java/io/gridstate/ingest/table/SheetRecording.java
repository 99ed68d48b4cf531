package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.table.Sheet.Column;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.ingest.units.StatedUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a sheet as a recording: finds its time, and makes a channel of each other column. */
final class SheetRecording {
    /** As in {@code V_kV} and {@code Gen 1 MW Terminal}, but not in {@code Bus 220 kV}. */
    private static final Pattern UNIT_IN_NAME = Pattern.compile(
            "(?i)(?<![a-z\\d])(?<!\\d[ _])(kv|ka|kw|kvar|p\\.?u\\.?|deg|rad)$|(?<![a-z\\d])(mw|mvar)(?![a-z\\d])");

    private SheetRecording() {}

    static Recording of(Sheet sheet, ReadContext context) {
        if (sheet.columns().isEmpty() && sheet.rows() == 0) {
            return new Recording(
                    sheet.kind(), "", Timeline.of(new Timestamp[0], row -> ""), List.of(), Double.NaN, false);
        }
        SheetNumbers numbers = new SheetNumbers(sheet, context);
        SheetTime time = new SheetTime(sheet, numbers, context);
        LongTable longTable = LongTable.find(sheet, time.others(), context);
        if (longTable != null) {
            return longTable.pivot(time, numbers);
        }
        context.limits().requireFrames(sheet.rows());
        Locator locator = sheet.locator(time.column());
        Timeline timeline = Timeline.of(time.read(time.stamps(), locator), locator);
        List<String> names = Headers.unique(
                sheet.columns().stream().map(column -> column.name).toList());
        Map<String, Column> byKey = new HashMap<>();
        sheet.columns().forEach(column -> byKey.put(Headers.key(column.name), column));
        int[] rows = IntStream.range(0, sheet.rows()).toArray();
        List<Channel> channels = new ArrayList<>();
        for (Column column : time.others()) {
            Column words = byKey.getOrDefault(Headers.key(column.name) + "quality", byKey.get("quality"));
            Quality quality = new Quality(sheet, column.equals(words) ? null : words);
            channels.add(new Channel(
                    names.get(column.number - 1),
                    Stream.concat(Stream.of(column.name), column.notes.stream()).toList(),
                    // A MATLAB field called `v` is not in volts.
                    statedUnit(column, sheet.kind().equals(MatSheet.KIND) ? List.of() : column.notes),
                    "",
                    0,
                    sheet.locator(column),
                    () -> quality.screen(rows, kept -> numbers.read(column, kept)),
                    () -> numbers.readStatusWords(column, rows)));
        }
        return new Recording(sheet.kind(), time.column().name, timeline, channels, Double.NaN, false);
    }

    private static String statedUnit(Column column, List<String> notes) {
        return Stream.of(
                        Stream.of(Headers.unit(column.name)),
                        notes.stream().map(note -> note.replaceAll("^[\\[(]|[])]$", "")),
                        notes.stream().map(Headers::unit),
                        UNIT_IN_NAME.matcher(column.name).results().map(MatchResult::group))
                .flatMap(units -> units)
                .filter(unit -> StatedUnit.of(unit) != null)
                .findFirst()
                .orElse(Headers.unit(column.name));
    }
}
