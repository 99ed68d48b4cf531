package io.gridstate.ingest.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** Writes MATLAB files. */
public final class SyntheticMatFile {
    private SyntheticMatFile() {}

    /** Three frames: the time and the voltage in a struct, the current as a matrix of two rows, and what is no column. */
    public static byte[] recording(boolean compressed, ByteOrder order) throws IOException {
        Matrix voltage = Mat5.newComplex(3, 1);
        Matrix current = Mat5.newMatrix(2, 3);
        Matrix time = Mat5.newMatrix(1, 3);
        for (int k = 0; k < 3; k++) {
            time.setDouble(k, k / 50.0);
            voltage.setDouble(k, 1.027);
            voltage.setImaginaryDouble(k, -1e-5 * k);
            current.setDouble(0, k, 0.8);
            current.setDouble(1, k, k == 2 ? Double.NaN : 0.125);
        }
        return write(
                new TreeMap<>(Map.of(
                        "out", Mat5.newStruct().set("t", time).set("v", voltage).set("note", Mat5.newString("unit 9")),
                        "current", current,
                        "spectrum", Mat5.newMatrix(1, 7),
                        "names", Mat5.newCell(1, 1).set(0, Mat5.newString("a")))),
                compressed,
                order);
    }

    static byte[] write(Map<String, Array> variables, boolean compressed, ByteOrder order) throws IOException {
        MatFile file = Mat5.newMatFile();
        variables.forEach(file::addArray);
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(file.getUncompressedSerializedSize()) + 1000);
        Mat5.newWriter(Sinks.wrap(bytes).order(order))
                .setDeflateLevel(compressed ? 6 : 0)
                .writeMat(file);
        byte[] written = Arrays.copyOf(bytes.array(), bytes.position());
        Arrays.fill(written, "MATLAB 5.0 MAT-file".length(), 116, (byte) ' '); // In place of today's date.
        return written;
    }
}
