package io.gridstate.ingest.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.Reader;
import io.gridstate.ingest.payload.IngestLimits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;

class MatFileTest {
    private static final ByteOrder LITTLE = ByteOrder.LITTLE_ENDIAN;
    /** In a file whose first variable is plain: its size, the size of its dimensions, and its two dimensions. */
    private static final List<Integer> SIZES = List.of(132, 156, 160, 164);

    @ParameterizedTest
    @CsvSource({"false, true", "true, true", "false, false", "true, false"})
    void variablesAreColumns(boolean compressed, boolean little) throws IOException {
        Frames frames = reader().format("decimalMark=comma")
                .read(Reader.payload(SyntheticMatFile.recording(compressed, little ? LITTLE : ByteOrder.BIG_ENDIAN)));
        assertThat(Reader.steps(frames)).containsExactly(0, 0.02, 0.02);
        assertThat(Reader.values(frames, 1)).containsExactly(1.027, -1e-5, 0.8, 0.125);
        assertThat(Reader.values(frames, 2)[3]).isNaN();
        assertThat(frames.warnings().get(0).message()).contains("`spectrum`");
    }

    @Test
    void aBombIsRefused() throws IOException {
        byte[] bomb = SyntheticMatFile.write(Map.of("t", Mat5.newMatrix(1, 200_000)), true, LITTLE);
        assertThat(bomb.length).isLessThan(3000);
        new Reader()
                .limits(new IngestLimits(1 << 20, 1_000_000, 100, 16, 100))
                .refuses(Reader.payload(bomb), "limit-exceeded", "bytes");
    }

    @Test
    void noDeclaredSizeIsBelieved() throws IOException {
        for (Array array : List.of(
                Mat5.newCell(1, 1),
                Mat5.newStruct().set("a", Mat5.newScalar(1)),
                Mat5.newString(""),
                Mat5.newMatrix(1, 3))) {
            for (int at : SIZES) {
                byte[] file = SyntheticMatFile.write(Map.of("t", array), false, LITTLE);
                ByteBuffer.wrap(file)
                        .order(LITTLE)
                        .putInt(160, 1)
                        .putInt(164, 1)
                        .putInt(at, Integer.MAX_VALUE - 7);
                new Reader().refuses(Reader.payload(file), "malformed-mat", "damaged");
            }
        }
        Array nested = Mat5.newScalar(1);
        for (int depth = 0; depth < 20; depth++) {
            nested = Mat5.newCell(1, 1).set(0, nested);
        }
        new Reader()
                .refuses(
                        Reader.payload(SyntheticMatFile.write(Map.of("t", nested), false, LITTLE)),
                        "malformed-mat",
                        "damaged");
    }

    @Test
    void whatCannotBeReadSaysHowToSaveIt() throws IOException {
        byte[] file = SyntheticMatFile.write(Map.of("t", Mat5.newMatrix(1, 3)), false, LITTLE);
        file[144] = 17; // The class of a table or a timeseries.
        new Reader().refuses(Reader.payload(file), "missing-header", "plain arrays");
        file[125] = 2;
        new Reader().refuses(Reader.payload(file), "unsupported-format", "`-v7`");
    }

    private static Reader reader() {
        return new Reader().channels("i_r=current_1", "i_i=current_2");
    }
}
