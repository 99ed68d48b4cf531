package io.gridstate.web.access;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/** A request whose first bytes have been looked at, and are still there to be read. */
final class PeekedRequest extends HttpServletRequestWrapper {
    private final byte[] start;
    private final boolean whole;
    private final ServletInputStream body;

    PeekedRequest(HttpServletRequest request, int most) throws IOException {
        super(request);
        ServletInputStream rest = request.getInputStream();
        start = rest.readNBytes(most);
        whole = start.length < most;
        body = new Replay(new ByteArrayInputStream(start), rest);
    }

    /** The body's, or -1 if it may go on beyond what was looked at. */
    long length() {
        return whole ? start.length : -1;
    }

    /** Whether it starts as gzip or zip does, so that its length says nothing of its size. */
    boolean isCompressed() {
        return start.length >= 2
                && ((start[0] == 0x1f && start[1] == (byte) 0x8b) || (start[0] == 'P' && start[1] == 'K'));
    }

    @Override
    public ServletInputStream getInputStream() {
        return body;
    }

    private static final class Replay extends ServletInputStream {
        private final ByteArrayInputStream start;
        private final ServletInputStream rest;

        Replay(ByteArrayInputStream start, ServletInputStream rest) {
            this.start = start;
            this.rest = rest;
        }

        @Override
        public int read() throws IOException {
            return start.available() > 0 ? start.read() : rest.read();
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            return start.available() > 0 ? start.read(into, offset, length) : rest.read(into, offset, length);
        }

        @Override
        public boolean isFinished() {
            return start.available() == 0 && rest.isFinished();
        }

        @Override
        public boolean isReady() {
            return start.available() > 0 || rest.isReady();
        }

        @Override
        public void setReadListener(ReadListener listener) {
            rest.setReadListener(listener);
        }
    }
}
