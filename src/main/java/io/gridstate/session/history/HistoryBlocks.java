package io.gridstate.session.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridstate.estimator.Status;
import io.gridstate.ingest.time.Timestamp;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Packs a run of estimates into bytes that never change again, so that a history, its snapshots and its backups can
 * share them. Snapshots hold this layout, big-endian:
 *
 * <pre>
 * block: int rows, int textWidth, the rows
 * row:   long nanos, byte form, byte status, short textLength, byte[textWidth] text in UTF-8,
 *        doubles: state[], variance[], innovation[], nis, limiting, frequency, noiseScale, measured[]
 * </pre>
 *
 * The form and the status are ordinals, and the status has its top bit set for an estimate that is not usable.
 * The first format never set it, so there the status alone decides. A state, variance or innovation that is absent starts with NaN.
 */
@SuppressWarnings("EnumOrdinal")
public record HistoryBlocks(int states, int inputs, int outputs) {
    private static final int HEADER = 8;
    private static final int ROW_HEADER = 12;
    private static final int NOT_USABLE = 0x80;
    private static final List<Status> ORDER = List.of(Status.values());
    private static final List<String> STATUSES =
            Arrays.stream(Status.values()).map(Status::id).toList();
    private static final List<Timestamp.Form> FORMS = List.of(Timestamp.Form.values());

    int rowBytes(int textWidth) {
        return ROW_HEADER + textWidth + Double.BYTES * (2 * states + inputs + 2 * outputs + 4);
    }

    byte[] pack(List<FrameEstimate> estimates) {
        byte[][] texts = new byte[estimates.size()][];
        int textWidth = 0;
        for (int row = 0; row < texts.length; row++) {
            texts[row] = estimates.get(row).t().text().getBytes(UTF_8);
            textWidth = Math.max(textWidth, texts[row].length);
        }
        ByteBuffer block = ByteBuffer.allocate(HEADER + texts.length * rowBytes(textWidth));
        block.putInt(texts.length).putInt(textWidth);
        for (int row = 0; row < texts.length; row++) {
            FrameEstimate e = estimates.get(row);
            block.putLong(e.t().nanos()).put((byte) e.t().form().ordinal()).put((byte)
                    (STATUSES.indexOf(e.status()) | (e.usable() ? 0 : NOT_USABLE)));
            block.putShort((short) texts[row].length).put(texts[row]);
            block.position(block.position() + textWidth - texts[row].length);
            put(block, e.state(), states);
            put(block, e.variance(), states);
            put(block, e.innovation(), outputs);
            block.putDouble(e.nis())
                    .putDouble(e.limiting())
                    .putDouble(e.frequency())
                    .putDouble(e.noiseScale());
            put(block, e.measured(), inputs + outputs);
        }
        return block.array();
    }

    public static int rows(byte[] block) {
        return ByteBuffer.wrap(block).getInt(0);
    }

    long nanos(byte[] block, int row) {
        return at(block, row).getLong();
    }

    FrameEstimate unpack(byte[] block, int row) {
        ByteBuffer in = at(block, row);
        long nanos = in.getLong();
        Timestamp.Form form = FORMS.get(in.get());
        int code = Byte.toUnsignedInt(in.get());
        Status status = ORDER.get(code & ~NOT_USABLE);
        int textLength = in.getShort();
        Timestamp t = new Timestamp(nanos, form, new String(block, in.position(), textLength, UTF_8));
        in.position(in.position() + in.getInt(4));
        return new FrameEstimate(
                t,
                status.id(),
                status.isTracked() && (code & NOT_USABLE) == 0,
                optional(in, states),
                optional(in, states),
                null,
                optional(in, outputs),
                in.getDouble(),
                in.getDouble(),
                in.getDouble(),
                in.getDouble(),
                get(in, inputs + outputs));
    }

    /** Whether the block's length is what its header says. */
    boolean fits(byte[] block) {
        ByteBuffer in = ByteBuffer.wrap(block);
        return block.length > HEADER
                && in.getInt(4) > 0
                && in.getInt(4) <= Short.MAX_VALUE
                && block.length == HEADER + (long) in.getInt(0) * rowBytes(in.getInt(4));
    }

    private ByteBuffer at(byte[] block, int row) {
        ByteBuffer in = ByteBuffer.wrap(block);
        return in.position(HEADER + row * rowBytes(in.getInt(4)));
    }

    private static void put(ByteBuffer out, double[] values, int length) {
        for (int k = 0; k < length; k++) {
            out.putDouble(values.length == 0 ? Double.NaN : values[k]);
        }
    }

    private static double[] optional(ByteBuffer in, int length) {
        double[] values = get(in, length);
        return length == 0 || Double.isNaN(values[0]) ? FrameEstimate.NONE : values;
    }

    private static double[] get(ByteBuffer in, int length) {
        double[] values = new double[length];
        for (int k = 0; k < length; k++) {
            values[k] = in.getDouble();
        }
        return values;
    }
}
