package io.gridstate.web;

import io.gridstate.ingest.payload.Payload;
import io.gridstate.session.memory.Allowance;
import io.gridstate.session.memory.Heap;
import io.gridstate.session.memory.Lease;
import jakarta.servlet.ServletRequest;
import java.nio.charset.StandardCharsets;

/**
 * A request's share of the heap, for its controller to draw on.
 *
 * @param work the part that covers each stage in turn: receiving, reading, and then the estimates
 * @param least what a route holds that does not count its own needs
 * @param mostFrames that the route reads
 */
public record RequestMemory(Lease lease, Allowance work, long least, int mostFrames) {
    /** A body, its text, and its cells as numbers. */
    private static final int COPIES_OF_BODY = 6;
    /** A row's time, and its values at each step from the file's units to the device's. */
    private static final int BYTES_PER_ROW = 400;
    /** Of a workbook or a MATLAB file: how much smaller it is than its text would be, and the bytes of a row. */
    private static final int PACKING = 2;

    private static final int PACKED_ROW = 20;
    /** A body of settings becomes a tree of objects. */
    private static final int COPIES_OF_SETTINGS = 30;

    public static RequestMemory of(ServletRequest request) {
        if (request.getAttribute(RequestMemory.class.getName()) instanceof RequestMemory admitted) {
            return admitted;
        }
        Lease unlimited = Heap.unlimited().lease();
        return new RequestMemory(unlimited, unlimited.part(1), 0, 0);
    }

    public void attachTo(ServletRequest request) {
        request.setAttribute(RequestMemory.class.getName(), this);
    }

    /** Makes room for a body that has arrived, before anything is known of it. */
    public void settleFor(long bytes, boolean isSettings) {
        work.settle(Math.max(least, bytes * (isSettings ? COPIES_OF_SETTINGS : COPIES_OF_BODY)));
    }

    /** Makes room to read frames from files that are out of their archives. */
    void settleFor(Payload payload, int mostBytes) {
        long bytes = 0;
        long rows = 0;
        for (Payload.File file : payload.files()) {
            long length = file.bytes().length;
            boolean packed = Payloads.isCompressed(file.bytes()) || startsWith(file.bytes(), "MATLAB");
            // However small, such a file may unpack to the limit. It is read as a stream, and so without its text.
            bytes += packed ? Math.max(mostBytes / 2, Math.min(mostBytes, PACKING * length)) : length;
            rows += packed ? length / PACKED_ROW : mostRows(file.bytes());
        }
        work.settle(Math.max(least, COPIES_OF_BODY * bytes + BYTES_PER_ROW * Math.min(mostFrames, rows)));
    }

    private static boolean startsWith(byte[] bytes, String text) {
        return new String(bytes, 0, Math.min(bytes.length, text.length()), StandardCharsets.US_ASCII).equals(text);
    }

    /** A row is a line, an object or an array, or else it takes a value from each of some five arrays. */
    private static int mostRows(byte[] text) {
        int[] counts = new int[256];
        for (byte character : text) {
            counts[character & 0xff]++;
        }
        return 1 + Math.max(Math.max(counts['\n'], counts['\r']), Math.max(counts['{'] + counts['['], counts[','] / 5));
    }
}
