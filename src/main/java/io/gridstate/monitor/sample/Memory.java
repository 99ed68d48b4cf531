package io.gridstate.monitor.sample;

/** A part of a monitor's state. It is copied for every batch, and saved in snapshots. */
public abstract class Memory implements Cloneable {
    /** Saves or restores every field that outlasts a frame. */
    public abstract void exchange(Archive archive);

    /** A copy that shares this one's arrays; whoever has arrays that change replaces them in it. */
    public final Object shallowCopy() {
        try {
            return super.clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Adds one to a count that must not overflow in years of frames. */
    public static int next(int count) {
        return Math.min(count, Integer.MAX_VALUE - 1) + 1;
    }
}
