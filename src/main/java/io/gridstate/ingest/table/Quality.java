package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.recording.Recording.Values;
import io.gridstate.ingest.table.Sheet.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A historian's words for the quality of each value. Every historian has its own, so they are judged by their parts, and
 * any word that does not mean good is reported.
 *
 * @param column null where the table has none
 */
record Quality(Sheet sheet, @Nullable Column column) {
    /** The worst last. */
    private enum Verdict {
        GOOD("", ""),
        /** Such as an alarm on a true value, which is just what a disturbance sets. */
        NOTED("quality-noted", "were used, though their quality is not given as good"),
        CLOCK_LOST(
                "clock-unsynchronized",
                "come from a source that has lost its clock. They were used, but their angles may drift"),
        BAD("values-flagged", "count as missing for their quality");

        final String code;
        final String outcome;

        Verdict(String code, String outcome) {
            this.code = code;
            this.outcome = outcome;
        }
    }

    private static final Pattern FLAGS = Pattern.compile("[,;|+&]");
    /** 0 is good in most historians, and 192 in OPC. */
    private static final Pattern GOOD = Pattern.compile("|good.*|normal|ok|valid|true|0|192");

    private static final Pattern CLOCK = Pattern.compile("time(?! ?_?out)|clock|sync|unlock");
    private static final Pattern BAD = Pattern.compile(
            "bad|err|fail|fault|invalid|suspect|uncertain|question|unreason|range|overflow|discard|delet|missing|no.?data"
                    + "|stale|\\bold\\b|flat|frozen|substit|time.?out|timed|lost|off|disconnect|not.?connect|unknown|test|false");

    /** The values in these rows, without those whose quality is bad, which are not even read. */
    Values screen(int[] rows, Function<int[], Values> reader) {
        if (column == null) {
            return reader.apply(rows);
        }
        Column words = column;
        Map<String, Verdict> known = new HashMap<>();
        Arrays.stream(rows).forEach(row -> known.computeIfAbsent(words.cell(row), Quality::verdict));
        known.computeIfPresent("0", (zero, good) -> known.containsKey("192") ? Verdict.BAD : good);
        IntFunction<Verdict> verdict = row -> known.getOrDefault(words.cell(row), Verdict.GOOD);
        int[] kept = IntStream.range(0, rows.length)
                .filter(k -> verdict.apply(rows[k]) != Verdict.BAD)
                .toArray();
        Values values =
                reader.apply(Arrays.stream(kept).map(k -> rows[k]).toArray()).spread(kept, rows.length);
        List<Warning> warnings = new ArrayList<>(values.warnings());
        for (Verdict found : EnumSet.complementOf(EnumSet.of(Verdict.GOOD))) {
            int[] such = Arrays.stream(rows)
                    .filter(row -> verdict.apply(row) == found)
                    .toArray();
            if (such.length > 0) {
                warnings.add(new Warning(
                        found.code,
                        "%s value(s) %s; the first, at %s, is %s."
                                .formatted(
                                        such.length,
                                        found.outcome,
                                        sheet.locator(words).place(such[0]),
                                        IngestException.quote(words.cell(such[0])))));
            }
        }
        return new Values(values.real(), values.imaginary(), warnings, null);
    }

    private static Verdict verdict(String cell) {
        return FLAGS.splitAsStream(cell.toLowerCase(Locale.ROOT))
                .map(String::strip)
                .map(flag -> GOOD.matcher(flag).matches()
                        ? Verdict.GOOD
                        : CLOCK.matcher(flag).find()
                                ? Verdict.CLOCK_LOST
                                : BAD.matcher(flag).find() ? Verdict.BAD : Verdict.NOTED)
                .max(Comparator.naturalOrder())
                .orElse(Verdict.GOOD);
    }
}
