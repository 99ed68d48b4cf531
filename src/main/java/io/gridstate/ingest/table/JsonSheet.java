package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Json;
import io.gridstate.ingest.payload.JsonFaults;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Headers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads a table in JSON: JSON Lines, an object of lists, and pandas' records, split, columns, index and table. */
final class JsonSheet {
    /** The name of the column that holds a DataFrame's index. */
    static final String INDEX = "index";

    private final JsonParser parser;
    private final Sheet sheet;
    private final Map<String, Sheet.Column> columns = new HashMap<>();
    private final Map<String, Integer> rowOfLabel = new HashMap<>();

    private JsonSheet(JsonParser parser, IngestLimits limits) {
        this.parser = parser;
        sheet = new Sheet("JSON", "row", ',', limits);
    }

    static Sheet read(String text, IngestLimits limits) {
        // In the split form the names may follow the data.
        List<String> names = Json.read(text, limits, parser -> splitNames(parser, limits));
        return Json.read(text, limits, parser -> new JsonSheet(parser, limits).document(names));
    }

    private static List<String> splitNames(JsonParser parser, IngestLimits limits) {
        List<String> names = new ArrayList<>();
        if (parser.nextToken() == JsonToken.START_OBJECT) {
            for (String field = parser.nextName(); field != null && names.isEmpty(); field = parser.nextName()) {
                if (parser.nextToken() == JsonToken.START_ARRAY && field.equals("columns")) {
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        names.add(parser.currentToken().isScalarValue() ? parser.getString() : "");
                        limits.requireColumns(names.size());
                        parser.skipChildren();
                    }
                } else if (List.of(INDEX, "data").contains(field)) {
                    parser.skipChildren();
                } else {
                    break;
                }
            }
        }
        return Headers.unique(names);
    }

    private Sheet document(List<String> splitNames) {
        JsonToken first = parser.nextToken();
        if (first == JsonToken.START_ARRAY) {
            rows(splitNames);
        } else if (first != JsonToken.START_OBJECT) {
            throw IngestException.inFile(
                    "wrong-type", "the body is " + JsonFaults.kind(first) + "; " + JsonFrames.SHAPE);
        } else if (parser.nextName() == null) {
            throw IngestException.inBody("missing-field", "frames", "`frames` is missing; " + JsonFrames.SHAPE);
        } else if (parser.nextToken().isScalarValue()) {
            lines();
        } else {
            do {
                member(parser.currentName(), splitNames);
            } while (parser.nextName() != null && parser.nextToken() != null);
        }
        if (parser.nextToken() != null) {
            throw IngestException.inFile("malformed-json", "the body goes on after its closing bracket");
        }
        return sheet;
    }

    /** From the first value of the first line. */
    private void lines() {
        String firstName = parser.currentName();
        int row = row(0);
        cell(firstName, row);
        fields("", row);
        if (sheet.columns().stream().noneMatch(column -> Cells.isValue(column.cell(0)))) {
            throw JsonFrames.unknownField(firstName);
        }
        while (parser.nextToken() != null) {
            record();
        }
    }

    private void member(String name, List<String> splitNames) {
        boolean isArray = parser.isExpectedStartArrayToken();
        if (name.equals("schema") || (name.equals("columns") && !splitNames.isEmpty())) {
            parser.skipChildren();
        } else if (isArray && (name.equals("data") || name.equals("frames"))) {
            rows(splitNames);
        } else if (isArray) {
            for (int row = 0; parser.nextToken() != JsonToken.END_ARRAY; row++) {
                if (parser.currentToken().isStructStart()) {
                    throw JsonFrames.unknownField(name);
                }
                cell(name, row(row));
            }
        } else if (!parser.isExpectedStartObjectToken()) {
            throw JsonFrames.unknownField(name);
        } else if (Cells.isValue(name)) {
            fields("", labelled(name));
        } else {
            for (String label = parser.nextName(); label != null; label = parser.nextName()) {
                parser.nextToken();
                cell(name, labelled(label));
            }
        }
    }

    /** An array of objects, or of arrays under the given names or else under the first of them. */
    private void rows(List<String> given) {
        List<String> names = new ArrayList<>(given);
        for (int row = 0; parser.nextToken() != JsonToken.END_ARRAY; ) {
            if (!parser.isExpectedStartArrayToken()) {
                record();
            } else if (names.isEmpty()) {
                while (parser.nextToken() == JsonToken.VALUE_STRING) {
                    names.add(parser.getString());
                    column(parser.getString());
                }
                if (!parser.hasToken(JsonToken.END_ARRAY) || names.isEmpty()) {
                    throw IngestException.inFile(
                            "missing-header",
                            "the rows are arrays, and nothing names their columns; with pandas, use `orient=\"split\"` or `\"records\"`");
                }
            } else {
                int count = 0;
                for (row(row); parser.nextToken() != JsonToken.END_ARRAY && count++ < names.size(); ) {
                    cell(names.get(count - 1), row);
                }
                if (count != names.size()) {
                    throw IngestException.inFile(
                            "malformed-table",
                            "row %s does not have a value for each of the %s columns".formatted(row + 1, names.size()));
                }
                row++;
            }
        }
    }

    private void record() {
        if (!parser.isExpectedStartObjectToken()) {
            throw IngestException.inFile(
                    "wrong-type",
                    "row " + (sheet.rows() + 1) + " " + JsonFaults.mustBe("an object", parser.currentToken()));
        }
        fields("", row(sheet.rows()));
    }

    private void fields(String prefix, int row) {
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            parser.nextToken();
            cell(prefix + name, row);
        }
    }

    /** An object within a row, such as a complex number, gives a column for each of its fields. */
    private void cell(String name, int row) {
        if (parser.isExpectedStartObjectToken()) {
            fields(name + "_", row);
            return;
        }
        Sheet.Column column = column(name);
        if (column.hasReached(row)) {
            throw sheet.locator(column)
                    .refuse(
                            "duplicate-field",
                            row,
                            "is given twice, or out of order"
                                    + (rowOfLabel.isEmpty()
                                            ? ""
                                            : "; if the index has lost its fractions of a second, give pandas' `to_json` the option `date_format=\"iso\"`"));
        }
        boolean isArray = parser.isExpectedStartArrayToken();
        column.set(
                row, isArray ? "[1…]" : parser.hasToken(JsonToken.VALUE_NULL) ? "" : Cells.strip(parser.getString()));
        parser.skipChildren();
    }

    private Sheet.Column column(String name) {
        return columns.computeIfAbsent(name, absent -> sheet.addColumn(Cells.strip(name), List.of()));
    }

    private int row(int row) {
        return row < sheet.rows() ? row : sheet.addRow(row + 1);
    }

    private int labelled(String label) {
        return rowOfLabel.computeIfAbsent(label, absent -> {
            int row = row(sheet.rows());
            columns.computeIfAbsent("", none -> sheet.addColumn(INDEX, List.of()))
                    .set(row, label);
            return row;
        });
    }
}
