package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Locator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A table as text, whatever its file. A column's cells lie end to end in pages, so it is little larger than its file. */
final class Sheet {
    private static final int PAGE_ROWS = 256;

    static final class Column {
        final String name;
        /** Its cells in the other header rows. */
        final List<String> notes;
        /** From 1. */
        final int number;

        private final List<String> fullPages = new ArrayList<>();
        private final StringBuilder page = new StringBuilder();
        /** For each page, where its cells end. */
        private final List<int[]> ends = new ArrayList<>();

        private int size;

        private Column(String name, List<String> notes, int number) {
            this.number = number;
            this.name = name;
            this.notes = notes;
        }

        String cell(int row) {
            if (row >= size) {
                return "";
            }
            int[] inPage = ends.get(row / PAGE_ROWS);
            int at = row % PAGE_ROWS;
            int from = at == 0 ? 0 : inPage[at - 1];
            return row / PAGE_ROWS < fullPages.size()
                    ? fullPages.get(row / PAGE_ROWS).substring(from, inPage[at])
                    : page.substring(from, inPage[at]);
        }

        /** Whether this row, or a later one, has been set. */
        boolean hasReached(int row) {
            return row < size;
        }

        /** Rows are set in order; those that are left out are empty. */
        void set(int row, String cell) {
            while (size <= row) {
                if (size % PAGE_ROWS == 0) {
                    ends.add(new int[PAGE_ROWS]);
                }
                ends.get(size / PAGE_ROWS)[size % PAGE_ROWS] =
                        page.append(size == row ? cell : "").length();
                if (++size % PAGE_ROWS == 0) {
                    fullPages.add(page.toString());
                    page.setLength(0);
                }
            }
        }
    }

    private final String kind;
    private final String rowWord;
    private final char separator;
    private final IngestLimits limits;
    private final List<Column> columns = new ArrayList<>();
    private String name = "";
    private boolean isOneOfSeveral;
    private int[] lines = new int[8];
    private int rows;

    /** @param rowWord what the user counts to find a row: "line" or "row" */
    Sheet(String kind, String rowWord, char separator, IngestLimits limits) {
        this.kind = kind;
        this.rowWord = rowWord;
        this.separator = separator;
        this.limits = limits;
    }

    Column addColumn(String name, List<String> notes) {
        limits.requireColumns(columns.size() + 1L);
        limits.requireCells((columns.size() + 1L) * rows);
        Column column = new Column(name, notes, columns.size() + 1);
        columns.add(column);
        return column;
    }

    /** The new row's index. */
    int addRow(int line) {
        limits.requireCells((rows + 1L) * Math.max(columns.size(), 2));
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, 2 * rows);
        }
        lines[rows] = line;
        return rows++;
    }

    /** @param ofSeveral whether messages must say which table they mean */
    Sheet named(String given, boolean ofSeveral) {
        name = given;
        isOneOfSeveral = ofSeveral;
        return this;
    }

    /** That of its file, or in its workbook; it may be empty. */
    String name() {
        return name;
    }

    String kind() {
        return kind;
    }

    char separator() {
        return separator;
    }

    List<Column> columns() {
        return columns;
    }

    int rows() {
        return rows;
    }

    /** The first cells of a column that are not empty: enough to tell what it holds. */
    List<String> sample(Column column) {
        return IntStream.range(0, rows)
                .mapToObj(column::cell)
                .filter(cell -> !cell.isEmpty())
                .limit(200)
                .toList();
    }

    /** For the rows so far. It outlives the sheet, and so must not hold on to the cells. */
    Locator locator(Column column) {
        int[] numbers = lines;
        String word = isOneOfSeveral ? IngestException.quote(name) + ", " + rowWord : rowWord;
        String header = column.name.isEmpty() ? String.valueOf(column.number) : IngestException.quote(column.name);
        return row -> word + " " + numbers[row] + ", column " + header;
    }
}
