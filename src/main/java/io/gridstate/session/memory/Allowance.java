package io.gridstate.session.memory;

/** The memory of one piece of work. Each figure is its whole need, in bytes, and not an addition. */
public interface Allowance {
    /** False if there is no room for that much now. */
    boolean tryCover(long bytes);

    /**
     * Waits briefly for room.
     *
     * @throws io.gridstate.session.settings.SessionException if there is none
     */
    void cover(long bytes);

    /** Gives back what it holds beyond that much. */
    void trim(long bytes);

    default void settle(long bytes) {
        trim(bytes);
        cover(bytes);
    }

    /** For work that no budget bounds. */
    static Allowance unlimited() {
        return Heap.unlimited().lease().part(1);
    }
}
