package io.gridstate.monitor;

/** A part of a monitor's state. It is copied for every batch, and saved in snapshots. */
abstract class Memory implements Cloneable {
    /** Saves or restores every field that outlasts a frame. */
    abstract void exchange(Archive archive);

    /** A copy that shares this one's arrays; whoever has arrays that change replaces them in it. */
    final Object shallowCopy() {
        try {
            return super.clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Adds one to a count that must not overflow in years of frames. */
    static int next(int count) {
        return Math.min(count, Integer.MAX_VALUE - 1) + 1;
    }
}
