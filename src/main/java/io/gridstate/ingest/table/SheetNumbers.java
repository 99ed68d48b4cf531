package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.FormatSettings.DecimalMark;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/** Reads the columns of a sheet as numbers, with the decimal mark that the column, or else the sheet, shows. */
final class SheetNumbers {
    private static final Pattern HEX = Pattern.compile("(?i)0x[0-9a-f]{1,8}");

    private final Sheet sheet;
    private final ReadContext context;
    private final Map<Sheet.Column, DecimalMark> shown = new HashMap<>();
    /** Those that any column shows; null until one column shows none. */
    private @Nullable List<DecimalMark> marks;

    SheetNumbers(Sheet sheet, ReadContext context) {
        this.sheet = sheet;
        this.context = context;
    }

    /** The values of a column in the given rows. */
    Recording.Values read(Sheet.Column column, int[] rows) {
        return read(column, rows, null);
    }

    Recording.Values readStatusWords(Sheet.Column column, int[] rows) {
        return read(column, rows, new StatusWords(Arrays.stream(rows).mapToObj(column::cell)));
    }

    private Recording.Values read(Sheet.Column column, int[] rows, @Nullable StatusWords words) {
        Locator locator = sheet.locator(column);
        DecimalMark mark = mark(column);
        double[] real = BatchStatistics.missing(rows.length);
        double[] imaginary = null;
        int numbers = 0;
        int firstWord = -1;
        for (int k = 0; k < rows.length; k++) {
            String cell = column.cell(rows[k]);
            if (cell.isEmpty()) {
                continue;
            }
            String word = words == null ? null : words.inDecimal(cell);
            String plain = word != null ? word : plain(cell, mark, locator, rows[k]);
            List<String> parts = plain == null ? Cells.parts(cell) : null;
            if (plain != null) {
                real[k] = NumberInput.parseDouble(plain, true);
                numbers++;
            } else if (parts != null) {
                imaginary = imaginary == null ? new double[rows.length] : imaginary;
                real[k] = part(parts.get(0));
                imaginary[k] = part(parts.get(1));
                numbers++;
            } else if (HEX.matcher(cell).matches()) {
                real[k] = (double) Long.parseLong(cell.substring(2), 16);
                numbers++;
            } else if (Cells.isInfinite(cell)) {
                real[k] = Double.POSITIVE_INFINITY;
            } else if (!Cells.isMissing(cell)) {
                if (Cells.hasDigit(cell)) {
                    throw notANumber(column, rows[k]);
                }
                firstWord = firstWord < 0 ? rows[k] : firstWord;
            }
        }
        if (firstWord >= 0 && numbers == 0 && rows.length > 1) {
            throw notANumber(column, firstWord);
        }
        // Historians write NaN in the machine's language, and faults by name: no list could hold them all.
        Warning warning = firstWord < 0
                ? null
                : new Warning(
                        "text-as-missing",
                        "Words were read as missing values, first %s at %s."
                                .formatted(IngestException.quote(column.cell(firstWord)), locator.place(firstWord)));
        List<Warning> warnings = Stream.concat(
                        Stream.ofNullable(warning), words == null ? Stream.empty() : words.warnings())
                .toList();
        return new Recording.Values(real, imaginary, warnings, null);
    }

    /** A column's cells, with those that are numbers as Java spells them. */
    IntFunction<String> normalized(Sheet.Column column) {
        Locator locator = sheet.locator(column);
        // A stamp such as 1.033 among decimal commas is a second and a bit: nobody groups the digits of a time.
        DecimalMark mark =
                sheet.sample(column).stream().anyMatch(cell -> cell.contains(".")) && shown(column) != DecimalMark.COMMA
                        ? DecimalMark.POINT
                        : mark(column);
        return row -> {
            String cell = column.cell(row);
            return cell.indexOf(':') >= 0 ? cell : Objects.requireNonNullElse(plain(cell, mark, locator, row), cell);
        };
    }

    private @Nullable String plain(String cell, DecimalMark mark, Locator locator, int row) {
        if (cell.length() > context.limits().numberLength()) {
            throw context.limits().numberTooLong(locator.place(row));
        }
        if (mark == DecimalMark.AUTO && cell.indexOf(',') >= 0 && Cells.isAmbiguous(cell)) {
            throw locator.refuse(
                    "ambiguous-number",
                    row,
                    "is `" + cell
                            + "`, whose comma may mark the decimals or the thousands; set `format.decimalMark` to `comma` or `point`");
        }
        return Cells.plain(cell, mark);
    }

    private DecimalMark mark(Sheet.Column column) {
        if (context.format().decimalMark() != DecimalMark.AUTO) {
            return context.format().decimalMark();
        }
        if (shown(column) != DecimalMark.AUTO) {
            return shown(column);
        }
        if (marks == null) {
            marks = sheet.columns().stream()
                    .map(this::shown)
                    .filter(mark -> mark != DecimalMark.AUTO)
                    .distinct()
                    .toList();
        }
        if (marks.size() == 1) {
            return marks.get(0);
        }
        boolean commas = sheet.sample(column).stream().anyMatch(cell -> cell.contains(","));
        return commas && sheet.separator() == ';' ? DecimalMark.COMMA : DecimalMark.AUTO;
    }

    private DecimalMark shown(Sheet.Column column) {
        return shown.computeIfAbsent(
                column,
                absent -> sheet.sample(column).stream()
                        .map(Cells::mark)
                        .filter(mark -> mark != DecimalMark.AUTO)
                        .findFirst()
                        .orElse(DecimalMark.AUTO));
    }

    private static double part(String text) {
        return text.endsWith("nan")
                ? Double.NaN
                : Double.parseDouble(text.replace(',', '.').replaceFirst("[dD]", "e"));
    }

    private IngestException notANumber(Sheet.Column column, int row) {
        return sheet.locator(column)
                .refuse(
                        "invalid-number",
                        row,
                        "is " + IngestException.quote(column.cell(row))
                                + ", which is not a number; leave a missing value empty");
    }
}
