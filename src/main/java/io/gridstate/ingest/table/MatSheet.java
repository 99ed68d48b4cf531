package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.ByteBudget;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.recording.Cells;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/**
 * Reads a MATLAB v5 file, as {@code save -v6} and {@code -v7} write it, as a table. Each vector that is as long as the
 * time is a column, also within a struct ({@code out.v}), and so is each column of a matrix ({@code Vabc_2}).
 */
final class MatSheet {
    static final String KIND = "MATLAB";

    /** On the heap, where the limits count; the library's own allocator goes outside it. */
    private static final BufferAllocator HEAP = new BufferAllocator() {
        @Override
        public ByteBuffer allocate(int bytes) {
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    };

    /** @param notes what else it goes by: its field's name, and its struct's label */
    private record Variable(String name, List<String> notes, int rows, int columns, IntFunction<String> element) {
        int length() {
            return Math.max(rows, columns);
        }

        boolean isTime(@Nullable String given) {
            return Math.min(rows, columns) == 1
                    && Stream.concat(Stream.of(name), notes.stream())
                            .anyMatch(header ->
                                    given == null ? Headers.timeRank(header) > 0 : header.equalsIgnoreCase(given));
        }
    }

    private final List<Variable> variables = new ArrayList<>();
    private final IngestLimits limits;

    private final ByteBudget budget;
    private boolean hasObjects;

    private MatSheet(ByteBudget budget, IngestLimits limits) {
        this.budget = budget;
        this.limits = limits;
    }

    static boolean isMatFile(byte[] bytes) {
        return bytes.length >= MatElements.HEADER
                && new String(bytes, 0, MatElements.HEADER, StandardCharsets.ISO_8859_1)
                        .matches("(?s)MATLAB.*\0.*(IM|MI)");
    }

    static Sheet read(byte[] bytes, ByteBudget budget, ReadContext context) {
        if (bytes[MatElements.HEADER - 4] + bytes[MatElements.HEADER - 3] != 1) {
            throw IngestException.inFile(
                    "unsupported-format",
                    "the file is of MATLAB's version 7.3, which is HDF5; save it with the option `-v7`");
        }
        try {
            MatSheet reader = new MatSheet(budget, context.limits());
            try (MatFile file = reader.open(bytes)) {
                file.getEntries().forEach(entry -> reader.collect(entry.getName(), List.of(), entry.getValue()));
                return reader.sheet(context);
            }
        } catch (IngestException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw IngestException.inFile(
                    "malformed-mat", "the MATLAB file is damaged or cut short; save it again with the option `-v7`");
        }
    }

    private MatFile open(byte[] bytes) throws IOException {
        byte[] plain = MatElements.plain(bytes, budget, limits, () -> hasObjects = true);
        return Mat5.newReader(Sources.wrap(plain)).setBufferAllocator(HEAP).readMat();
    }

    private void collect(String name, List<String> notes, Array array) {
        int count = array.getNumElements();
        if (count == 0) {
            return;
        }
        // Simulink writes a signal of width 1 as 1 × 1 × n.
        int rows = array.getNumDimensions() > 2
                ? count / array.getDimensions()[array.getNumDimensions() - 1]
                : array.getNumRows();
        if (array instanceof Struct struct) {
            for (int k = 0; k < count; k++) {
                collectFields(count == 1 ? name : name + "(" + (k + 1) + ")", struct, k);
            }
        } else if (array instanceof Matrix matrix) {
            variables.add(new Variable(name, notes, rows, count / rows, k -> number(matrix, k)));
        } else if (array instanceof Char text && rows > 1) {
            variables.add(new Variable(name, notes, rows, 1, row -> Cells.strip(text.getRow(row))));
        } else if (array instanceof Cell cell) {
            variables.add(new Variable(name, notes, rows, count / rows, k -> text(cell.get(k))));
        }
        limits.requireColumns(variables.size());
    }

    private void collectFields(String name, Struct struct, int element) {
        String label = struct.getFieldNames().stream()
                .filter(field -> field.equalsIgnoreCase("label") || field.equalsIgnoreCase("name"))
                .map(field -> text(struct.get(field, element)))
                .findFirst()
                .orElse("");
        for (String field : struct.getFieldNames()) {
            collect(
                    name + "." + field,
                    label.isEmpty() ? List.of(field) : List.of(field, label),
                    struct.get(field, element));
        }
    }

    private Sheet sheet(ReadContext context) {
        String objects =
                "Objects, such as a table, a timeseries or a datetime, cannot be read; save their data as plain arrays";
        String given = context.source().channels().get(IngestSettings.TIME);
        int length = variables.stream()
                .max(Comparator.comparing((Variable variable) -> variable.isTime(given) && variable.length() > 1)
                        .thenComparingInt(Variable::length))
                .map(Variable::length)
                .filter(longest -> longest > 1 || !hasObjects)
                .orElseThrow(
                        () -> IngestException.inFile("missing-header", "the MATLAB file holds no vectors. " + objects));
        limits.requireFrames(length);
        Sheet sheet = new Sheet(KIND, "element", ',', limits);
        IntStream.range(0, length).forEach(row -> sheet.addRow(row + 1));
        List<String> others = new ArrayList<>();
        for (Variable variable : variables) {
            if (variable.rows() == length || variable.columns() == length) {
                addColumns(variable, sheet);
            } else if (variable.length() > 1) {
                others.add(variable.name());
            }
        }
        if (!others.isEmpty()) {
            context.warn(
                    "fields-ignored",
                    "%s do not have the %s elements of the time, and were left out."
                            .formatted(Headers.listed(others), length));
        }
        if (hasObjects) {
            context.warn("fields-ignored", objects + ".");
        }
        return sheet;
    }

    private void addColumns(Variable variable, Sheet sheet) {
        boolean upright = variable.rows() == sheet.rows();
        int width = upright ? variable.columns() : variable.rows();
        for (int k = 0; k < width; k++) {
            String suffix = width == 1 ? "" : "_" + (k + 1);
            Sheet.Column column = sheet.addColumn(
                    variable.name() + suffix,
                    variable.notes().stream().map(note -> note + suffix).toList());
            for (int row = 0; row < sheet.rows(); row++) {
                String cell = variable.element().apply(upright ? k * sheet.rows() + row : row * width + k);
                budget.spend(cell.length());
                column.set(row, cell);
            }
        }
    }

    private static String text(Array array) {
        if (array instanceof Char text && text.getNumRows() == 1) {
            return Cells.strip(text.getString());
        }
        return array instanceof Matrix matrix && matrix.getNumElements() == 1 ? number(matrix, 0) : "";
    }

    private static String number(Matrix matrix, int k) {
        double real = matrix.getDouble(k);
        if (matrix.isComplex()) {
            double imaginary = matrix.getImaginaryDouble(k);
            return Double.isFinite(real + imaginary)
                    ? real + (Math.copySign(1, imaginary) < 0 ? "" : "+") + imaginary + "j"
                    : Double.toString(real + imaginary);
        }
        // Epoch nanoseconds exceed a double.
        if (matrix.getType() == MatlabType.Int64 || matrix.getType() == MatlabType.UInt64) {
            return matrix.getLong(k) + ".0";
        }
        String text = matrix.getType() == MatlabType.Single ? Float.toString((float) real) : Double.toString(real);
        boolean isEpoch = real >= 1e7 && real < 1e19;
        return Cells.ofNumber(isEpoch ? new BigDecimal(text).toPlainString() : text);
    }
}
