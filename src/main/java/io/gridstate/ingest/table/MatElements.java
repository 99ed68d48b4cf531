package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.ByteBudget;
import io.gridstate.ingest.payload.IngestLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.InflaterInputStream;

/**
 * Rewrites a MATLAB v5 file, decompressed and within the limits, for the library to read. That sets memory aside for
 * whatever a file declares, so here each size is first held against the bytes that are there. What is no plain array,
 * such as an object or a sparse matrix, is left out.
 */
final class MatElements {
    static final int HEADER = 128;

    private static final int TAG = 8;
    private static final int MATRIX = 14;
    private static final int COMPRESSED = 15;
    private static final int CELL = 1;
    private static final int STRUCT = 2;
    private static final int CHARACTERS = 4;
    private static final int FIRST_NUMERIC = 6;
    private static final int LAST_NUMERIC = 15;
    /** What the library's objects for one array weigh. */
    private static final int ARRAY_BYTES = 256;

    private record Element(int type, ByteBuffer content) {}

    private final ByteOrder order;
    private final ByteBudget budget;
    private final IngestLimits limits;
    private final Runnable leftOut;
    /** The new file, in pieces that are mostly views of the old. */
    private final List<ByteBuffer> pieces = new ArrayList<>();

    private int size;

    private MatElements(ByteOrder order, ByteBudget budget, IngestLimits limits, Runnable leftOut) {
        this.order = order;
        this.budget = budget;
        this.limits = limits;
        this.leftOut = leftOut;
    }

    /**
     * @param leftOut called for each array that is
     * @throws IOException if the file is damaged, as may any runtime exception
     */
    static byte[] plain(byte[] file, ByteBudget budget, IngestLimits limits, Runnable leftOut) throws IOException {
        ByteOrder order = file[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        MatElements elements = new MatElements(order, budget, limits, leftOut);
        elements.read(file);
        ByteBuffer plain = ByteBuffer.allocate(elements.size);
        elements.pieces.forEach(plain::put);
        return plain.array();
    }

    private void read(byte[] file) throws IOException {
        byte[] header = Arrays.copyOf(file, HEADER);
        // The objects' own data, whose place the header gives, is not read.
        long objects = ByteBuffer.wrap(header).order(order).getLong(HEADER - 12);
        Arrays.fill(header, HEADER - 12, HEADER - 4, (byte) 0);
        add(ByteBuffer.wrap(header));
        ByteBuffer rest = ByteBuffer.wrap(file).order(order).position(HEADER);
        while (rest.remaining() >= TAG && rest.position() != objects) {
            Element element = next(rest);
            if (element.type() == COMPRESSED) {
                ByteBuffer packed = element.content();
                budget.spend(-packed.remaining());
                try (InputStream in = new InflaterInputStream(
                        new ByteArrayInputStream(file, packed.arrayOffset(), packed.remaining()))) {
                    element = inflated(in);
                }
            }
            require(element.type() == MATRIX);
            if (isPlain(element.content())) {
                array(element.content(), 1);
            }
        }
    }

    /** Its declared size is held to the limit before any of it is decompressed. */
    private Element inflated(InputStream in) throws IOException {
        ByteBuffer tag = ByteBuffer.wrap(in.readNBytes(TAG)).order(order);
        budget.spend(TAG + Integer.toUnsignedLong(tag.getInt(4)));
        byte[] content = in.readNBytes(tag.getInt(4));
        // Reading on to the end checks the sum.
        require(content.length == tag.getInt(4) && in.readNBytes(TAG).length < TAG);
        return new Element(tag.getInt(0), ByteBuffer.wrap(content).order(order));
    }

    private boolean isPlain(ByteBuffer array) {
        int kind = array.hasRemaining() ? kind(array) : 0;
        boolean plain =
                kind == CELL || kind == STRUCT || kind == CHARACTERS || (kind >= FIRST_NUMERIC && kind <= LAST_NUMERIC);
        if (!plain && array.hasRemaining()) {
            leftOut.run();
        }
        return plain;
    }

    private static int kind(ByteBuffer array) {
        return array.getInt(TAG) & 0xff;
    }

    private void array(ByteBuffer content, int depth) throws IOException {
        require(depth <= limits.nesting());
        budget.spend(ARRAY_BYTES);
        ByteBuffer tag = ByteBuffer.allocate(TAG).order(order).putInt(0, MATRIX);
        add(tag);
        if (!isPlain(content)) {
            return;
        }
        int start = size;
        int kind = kind(content);
        require(next(content).content().remaining() == TAG);
        double count = 1;
        for (ByteBuffer dimensions = next(content).content(); dimensions.hasRemaining(); ) {
            int length = dimensions.getInt();
            require(length >= 0);
            count *= length;
        }
        require(count <= content.limit());
        next(content); // The name.
        if (kind == STRUCT) {
            int longestName = next(content).content().getInt();
            int fields = next(content).content().remaining() / Math.max(1, longestName);
            limits.requireColumns(fields);
            count *= fields;
        }
        boolean nests = kind == CELL || kind == STRUCT;
        while (!nests && content.hasRemaining()) {
            require(next(content).type() != MATRIX);
        }
        add(content.slice(0, content.position()));
        add(ByteBuffer.allocate(-content.position() & (TAG - 1)));
        for (int k = 0; nests && k < count; k++) {
            Element member = next(content);
            require(member.type() == MATRIX);
            array(member.content(), depth + 1);
        }
        tag.putInt(4, size - start);
    }

    /** Moves past the element. One of up to four bytes shares its tag's eight. */
    private Element next(ByteBuffer in) throws IOException {
        int first = in.getInt();
        boolean small = first >>> 16 != 0;
        int type = first & 0xffff;
        int length = small ? first >>> 16 : in.getInt();
        require(length >= 0 && length <= (small ? 4 : in.remaining()));
        ByteBuffer content = in.slice(in.position(), length).order(order);
        int padded = small ? 4 : type == COMPRESSED ? length : length + (-length & (TAG - 1));
        in.position(Math.min(in.limit(), in.position() + padded));
        return new Element(type, content);
    }

    private void add(ByteBuffer piece) {
        pieces.add(piece);
        size += piece.remaining();
    }

    private static void require(boolean holds) throws IOException {
        if (!holds) {
            throw new IOException("an element does not hold what it declares");
        }
    }
}
