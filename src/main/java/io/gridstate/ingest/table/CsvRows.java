package io.gridstate.ingest.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Text;
import io.gridstate.ingest.time.Durations;
import io.gridstate.ingest.time.TimeTexts;
import java.io.BufferedReader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Splits text into rows of stripped cells, with the separator that makes the most sense of its first lines. */
final class CsvRows {
    /** @param line where the row starts, from 1 */
    record Row(int line, List<String> cells) {
        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        long values() {
            return cells.stream().filter(Cells::isValue).count();
        }

        /** Without the empty cells at its end. */
        List<String> trimmed() {
            int size = cells.size();
            while (size > 0 && cells.get(size - 1).isEmpty()) {
                size--;
            }
            return cells.subList(0, size);
        }
    }

    /** Stands for any run of blanks. */
    static final char SPACES = ' ';

    private static final List<Character> MARKS = List.of('\t', ';', ',', '|');
    private static final int SAMPLE_LINES = 200;
    private static final int SAMPLE_CHARACTERS = 1 << 18;
    private static final int LONGEST_LINE = 1 << 20;
    private static final Pattern SPACED_CELL = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'|(\\S++)");

    private CsvRows() {}

    static char separator(Text text, IngestLimits limits) {
        String sample = text.head(SAMPLE_CHARACTERS)
                .lines()
                .filter(line -> !line.isBlank())
                .limit(SAMPLE_LINES)
                .collect(Collectors.joining("\n"));
        // With no values to go by, as under a header alone, the commonest mark will do.
        char best = Collections.max(
                MARKS,
                Comparator.comparingLong(
                        mark -> sample.chars().filter(c -> c == mark).count()));
        long bestScore = 0;
        for (char candidate : MARKS) {
            long score = sample.indexOf(candidate) < 0 ? 0 : score(sample, candidate, limits);
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        // Blanks also stand inside dates and grouped digits, so they count only where no mark makes a table.
        return bestScore < sample.lines().count() && score(sample, SPACES, limits) > bestScore ? SPACES : best;
    }

    /** The values in rows of several, less the cells that look like several values left unsplit. */
    private static long score(String sample, char separator, IngestLimits limits) {
        long score = 0;
        try {
            for (Iterator<Row> rows = read(
                            new BufferedReader(new StringReader(sample)), sample.indexOf('"') >= 0, separator, limits);
                    rows.hasNext(); ) {
                Row row = rows.next();
                long values = row.values();
                score += values < 2
                        ? 0
                        : values
                                - row.cells().stream()
                                        .filter(CsvRows::isUnsplit)
                                        .count();
            }
        } catch (IngestException e) {
            return score + (e.isOverLimit() ? 1 : 0);
        }
        return score;
    }

    private static boolean isUnsplit(String cell) {
        return !Cells.isValue(cell)
                && Arrays.stream(cell.split("[\t;,| ]+", 4))
                                .filter(Cells::isValue)
                                .count()
                        > 1;
    }

    static Iterator<Row> read(Text text, char separator, IngestLimits limits) {
        return read(text.reader(), text.mayHold('"'), separator, limits);
    }

    private static Iterator<Row> read(BufferedReader text, boolean hasQuotes, char separator, IngestLimits limits) {
        Iterator<Row> rows = separator == SPACES ? spaced(text) : delimited(text, hasQuotes, separator);
        return new Iterator<>() {
            private int line;

            @Override
            public boolean hasNext() {
                try {
                    return rows.hasNext();
                } catch (CsvParseException e) {
                    throw IngestException.inFile(
                            "malformed-table",
                            "the row after line " + line
                                    + " cannot be split into cells: it has a quote that is never closed, or is far too long");
                }
            }

            @Override
            public Row next() {
                Row row = rows.next();
                line = row.line();
                limits.requireColumns(row.trimmed().size());
                return row;
            }
        };
    }

    private static Iterator<Row> delimited(BufferedReader text, boolean hasQuotes, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(hasQuotes)
                .allowUnclosedQuote(false)
                .maxBufferSize(LONGEST_LINE)
                .ofCsvRecord(text)
                .stream()
                .map(row -> new Row(
                        (int) row.getStartingLineNumber(),
                        row.getFields().stream().map(CsvRows::bare).toList()))
                .iterator();
    }

    private static String bare(String field) {
        String cell = Cells.strip(field);
        boolean quoted = cell.length() > 1 && cell.startsWith("'") && cell.endsWith("'");
        return quoted ? Cells.strip(cell.substring(1, cell.length() - 1)) : cell;
    }

    private static Iterator<Row> spaced(BufferedReader text) {
        AtomicInteger number = new AtomicInteger();
        return text.lines()
                .map(line -> new Row(number.incrementAndGet(), words(line)))
                .iterator();
    }

    /** A line of names that have blanks in them, in columns that are further apart. */
    static Row phrases(int number, String line) {
        return new Row(number, List.of(line.strip().split("\\s{2,}")));
    }

    /** A unit in brackets stays with its name, a time of day with its date, and a duration with its unit. */
    private static List<String> words(String line) {
        if (line.length() > LONGEST_LINE) {
            throw new CsvParseException("the line is too long");
        }
        List<String> cells = new ArrayList<>();
        for (Matcher words = SPACED_CELL.matcher(line); words.find(); ) {
            String word = Cells.strip(words.group(words.group(1) != null ? 1 : words.group(2) != null ? 2 : 3));
            String last = cells.isEmpty() ? "" : cells.get(cells.size() - 1);
            boolean unit = word.startsWith("[") || word.startsWith("(");
            if (unit
                    ? !last.isEmpty() && !Cells.isValue(word) && !last.endsWith("]") && !last.endsWith(")")
                    : ((word.contains(":") || word.endsWith("M")) && TimeTexts.isTime(last + " " + word))
                            || (cells.size() == 1 && Durations.isDuration(last + " " + word))) {
                cells.set(cells.size() - 1, last + " " + word);
            } else if (!cells.isEmpty() || !(word.equals("#") || word.equals("%"))) {
                cells.add(word);
            }
        }
        return cells;
    }
}
