package io.gridstate.web.access;

import io.gridstate.web.Payloads;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;

/** A request whose body has arrived whole. It lets go of each piece once that has been read. */
final class ReceivedRequest extends HttpServletRequestWrapper {
    private static final int PIECE = 1 << 16;

    private final Deque<ByteArrayInputStream> pieces = new ArrayDeque<>();
    private final ServletInputStream body = new Replay();
    private final long length;
    private final boolean compressed;

    /** Stops soon after {@code most} bytes. */
    ReceivedRequest(HttpServletRequest request, long most) throws IOException {
        super(request);
        InputStream in = request.getInputStream();
        long stated = request.getContentLengthLong();
        byte[] piece = in.readNBytes(stated < 0 ? PIECE : (int) Math.min(PIECE, stated));
        compressed = Payloads.isCompressed(piece);
        long count = 0;
        while (piece.length > 0) {
            pieces.add(new ByteArrayInputStream(piece));
            count += piece.length;
            piece = count > most || count == stated ? new byte[0] : in.readNBytes(PIECE);
        }
        length = count;
    }

    long length() {
        return length;
    }

    boolean isCompressed() {
        return compressed;
    }

    @Override
    public ServletInputStream getInputStream() {
        return body;
    }

    private final class Replay extends ServletInputStream {
        @Override
        public int read() {
            return isFinished() ? -1 : pieces.getFirst().read();
        }

        @Override
        public int read(byte[] into, int offset, int count) {
            return count == 0 ? 0 : isFinished() ? -1 : pieces.getFirst().read(into, offset, count);
        }

        @Override
        public boolean isFinished() {
            if (!pieces.isEmpty() && pieces.getFirst().available() == 0) {
                pieces.removeFirst();
            }
            return pieces.isEmpty();
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            throw new IllegalStateException("The body has been received already");
        }
    }
}
