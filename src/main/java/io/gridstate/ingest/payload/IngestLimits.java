package io.gridstate.ingest.payload;

/**
 * How much one batch may ask of the readers. Each limit is checked while reading, before the memory is spent.
 *
 * @param bytes of all the files of a batch, after decompression
 * @param frames in a batch: the rows of a wide table, the instants of a long one, or what a record gives
 * @param columns of a table, or channels of a record
 * @param nesting the depth of JSON
 * @param numberLength the characters of one number
 */
public record IngestLimits(int bytes, int frames, int columns, int nesting, int numberLength) {
    public static final IngestLimits DEFAULT = new IngestLimits(128 << 20, 1_000_000, 2000, 16, 100);

    public IngestLimits {
        if (bytes < 1 || frames < 1 || columns < 1 || nesting < 1 || numberLength < 1) {
            throw new IllegalArgumentException("every ingest limit must be positive");
        }
    }

    /** Rows times columns. It follows from the bytes, and stops a small sparse file from becoming a large table. */
    long cells() {
        return bytes / 4;
    }

    public void requireBytes(long count) {
        require(count, bytes, "bytes", "bytes, once decompressed; send it in several batches");
    }

    public void requireFrames(long count) {
        require(count, frames, "frames", "frames; send it in several batches");
    }

    public void requireColumns(long count) {
        require(count, columns, "columns", "columns; export only the device's own");
    }

    public void requireCells(long count) {
        require(count, cells(), "bytes", "cells; send it in several batches, or export fewer columns");
    }

    public IngestException numberTooLong(String place) {
        return IngestException.overLimit("number-length", place + " is longer than " + numberLength + " characters");
    }

    private static void require(long count, long limit, String name, String what) {
        if (count > limit) {
            throw IngestException.overLimit(name, "the batch holds more than " + limit + " " + what);
        }
    }
}
