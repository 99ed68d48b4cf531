package io.gridstate.session.memory;

/** What one request holds of the {@link Heap}, until its reply has been written. Its parts may work in parallel. */
public final class Lease implements AutoCloseable {
    private final Heap heap;
    private long held;
    private boolean small = true;
    private boolean closed;

    Lease(Heap heap) {
        this.heap = heap;
    }

    /** Keeps it out of the memory that is kept for small requests, however little it holds. */
    public synchronized void countAsLarge() {
        small = false;
    }

    /** A part that holds so many copies of what it is said to need. */
    public Allowance part(int copies) {
        return new Part(copies);
    }

    @Override
    public synchronized void close() {
        heap.resize(held, 0, small);
        held = 0;
        closed = true;
    }

    private final class Part implements Allowance {
        private final int copies;
        private long own;

        Part(int copies) {
            this.copies = copies;
        }

        @Override
        public boolean tryCover(long bytes) {
            synchronized (Lease.this) {
                long more = copies * bytes - own;
                if (more <= 0 || closed) {
                    return true;
                }
                boolean granted = heap.tryResize(held, held + more, small);
                note(granted ? more : 0);
                return granted;
            }
        }

        @Override
        public void cover(long bytes) {
            synchronized (Lease.this) {
                if (copies * bytes > own) {
                    resize(bytes);
                }
            }
        }

        @Override
        public void trim(long bytes) {
            synchronized (Lease.this) {
                if (copies * bytes < own) {
                    resize(bytes);
                }
            }
        }

        private void resize(long bytes) {
            if (!closed) {
                long more = copies * bytes - own;
                heap.resize(held, held + more, small);
                note(more);
            }
        }

        private void note(long more) {
            held += more;
            own += more;
        }
    }
}
