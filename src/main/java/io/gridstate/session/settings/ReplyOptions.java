package io.gridstate.session.settings;

/** How much of a batch's result is wanted. It never changes the estimates. */
public record ReplyOptions(boolean fullCovariance, boolean lastOnly) {
    public static final ReplyOptions DEFAULT = new ReplyOptions(false, false);
}
