package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Locator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A table as text, from CSV or JSON. Each column's cells lie end to end, so it is little larger than its file. */
final class Sheet {
    static final class Column {
        final String name;
        /** Its cells in the other header rows. */
        final List<String> notes;

        private final StringBuilder text = new StringBuilder();
        private int[] ends = new int[8];
        private int size;

        private Column(String name, List<String> notes) {
            this.name = name;
            this.notes = notes;
        }

        String cell(int row) {
            return row >= size ? "" : text.substring(row == 0 ? 0 : ends[row - 1], ends[row]);
        }

        /** Whether this row, or a later one, has been set. */
        boolean hasReached(int row) {
            return row < size;
        }

        /** Rows are set in order; those that are left out are empty. */
        void set(int row, String cell) {
            if (row >= ends.length) {
                ends = Arrays.copyOf(ends, Math.max(row + 1, 2 * ends.length));
            }
            Arrays.fill(ends, size, row, text.length());
            ends[row] = text.append(cell).length();
            size = row + 1;
        }
    }

    private final String kind;
    private final String rowWord;
    private final char separator;
    private final IngestLimits limits;
    private final List<Column> columns = new ArrayList<>();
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
        Column column = new Column(name, notes);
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

    Locator locator(Column column) {
        return row -> rowWord + " " + lines[row] + ", column "
                + (column.name.isEmpty()
                        ? String.valueOf(columns.indexOf(column) + 1)
                        : IngestException.quote(column.name));
    }
}
