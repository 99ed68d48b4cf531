package io.gridstate.web;

import org.jspecify.annotations.Nullable;

/** What the replies of several resources share. */
public final class Replies {
    public static final String CSV = "text/csv";

    /** The codes of a reply's warnings. A CSV reply has no other place for them. */
    public static final String WARNINGS_HEADER = "Gridstate-Warnings";

    private Replies() {}

    /** JSON has no NaN or infinity. */
    public static @Nullable Double orNull(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
