package io.gridstate.web.access;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.apache.catalina.connector.ClientAbortException;
import org.jspecify.annotations.Nullable;

/** A reply that is broken off when its reader misses the {@link Deadline}. */
final class TimedResponse extends HttpServletResponseWrapper {
    private static final int SLICE = 1 << 16;

    private final Deadline deadline;
    private final Runnable onStart;
    private @Nullable ServletOutputStream stream;
    private boolean missed;

    /** @param onStart runs when the reply begins, and so the work is done */
    TimedResponse(HttpServletResponse response, Deadline deadline, Runnable onStart) {
        super(response);
        this.deadline = deadline;
        this.onStart = onStart;
    }

    /** Only an exception that reaches Tomcat keeps it from ending the reply as if that were whole. */
    void requireInTime() throws IOException {
        if (missed) {
            throw new ClientAbortException("The reply was not read within " + deadline);
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        if (stream == null) {
            onStart.run();
            stream = new Timed(super.getOutputStream());
        }
        return stream;
    }

    private final class Timed extends ServletOutputStream {
        private final ServletOutputStream out;

        Timed(ServletOutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += SLICE) {
                requireInTime();
                int count = Math.min(SLICE, length - done);
                long began = System.nanoTime();
                out.write(bytes, offset + done, count);
                missed = deadline.isMissedBy(count, began);
            }
        }

        @Override
        public void flush() throws IOException {
            requireInTime();
            out.flush();
        }

        @Override
        public void close() throws IOException {
            requireInTime();
            out.close();
        }

        @Override
        public boolean isReady() {
            return out.isReady();
        }

        @Override
        public void setWriteListener(WriteListener listener) {
            out.setWriteListener(listener);
        }
    }
}
