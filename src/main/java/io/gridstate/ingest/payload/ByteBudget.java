package io.gridstate.ingest.payload;

import java.io.IOException;
import java.io.InputStream;

/** Counts what a batch's files hold once decompressed, and stops the decompression at the limit. */
public final class ByteBudget {
    private final IngestLimits limits;
    private long spent;

    public ByteBudget(IngestLimits limits) {
        this.limits = limits;
    }

    /** A negative count gives bytes back. */
    public void spend(long count) {
        spent += count;
        limits.requireBytes(spent);
    }

    public byte[] readAll(InputStream in) throws IOException {
        byte[] content = in.readNBytes((int) (limits.bytes() - spent));
        spend(in.read() < 0 ? content.length : content.length + 1L);
        return content;
    }

    /** Keeps nothing. */
    public void skipAll(InputStream in) throws IOException {
        byte[] buffer = new byte[1 << 14];
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            spend(count);
        }
    }
}
