package io.gridstate.ingest.payload;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A body that cannot be read as frames. The message says where, what is wrong and what would be right. */
public final class IngestException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A name that was not understood, beside those that would have been, for a "did you mean". */
    public record UnknownName(String name, List<String> known) {}

    private static final String OVER_LIMIT = "limit-exceeded";
    private static final int LONGEST_SHOWN = 60;

    private final String code;
    private final @Nullable Integer frame;
    private final @Nullable String field;
    private final transient @Nullable UnknownName unknownName;
    private @Nullable String limit;

    private IngestException(
            String code,
            @Nullable Integer frame,
            @Nullable String field,
            @Nullable UnknownName unknownName,
            String message) {
        super(message);
        this.code = code;
        this.frame = frame;
        this.field = field;
        this.unknownName = unknownName;
    }

    public static IngestException inBody(String code, @Nullable String field, String message) {
        return new IngestException(code, null, field, null, message);
    }

    /** A fault in a file, which has no fields to name. */
    public static IngestException inFile(String code, String message) {
        return inBody(code, null, message);
    }

    static IngestException overLimit(String limit, String message) {
        IngestException refusal = inFile(OVER_LIMIT, message + " (the service's limit on " + limit + ")");
        refusal.limit = limit;
        return refusal;
    }

    public static IngestException unknownName(
            String code, String field, String message, String name, List<String> known) {
        return new IngestException(code, null, field, new UnknownName(name, known), message);
    }

    /** The same refusal, of one file or sheet among several. */
    public IngestException in(String name) {
        IngestException placed =
                new IngestException(code, frame, field, unknownName, "in " + quote(name) + ", " + getMessage());
        placed.limit = limit;
        return placed;
    }

    /** The user's own text, fit to stand in a message. */
    public static String quote(String text) {
        return "`" + (text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "…") + "`";
    }

    /** Whether the batch is refused for its size alone. */
    public boolean isOverLimit() {
        return code.equals(OVER_LIMIT);
    }

    /** The name of the limit that was passed, if one was. */
    public @Nullable String limit() {
        return limit;
    }

    public static IngestException inFrame(String code, int frame, String fault) {
        return new IngestException(code, frame, path(frame), null, "`" + path(frame) + "` " + fault);
    }

    public static IngestException inValue(String code, int frame, String name, String fault) {
        String field = path(frame) + "." + name;
        return new IngestException(code, frame, field, null, "`" + field + "` " + fault);
    }

    public static IngestException unknownSignal(int frame, String name, List<String> known) {
        return new IngestException(
                "unknown-signal",
                frame,
                path(frame) + "." + name,
                new UnknownName(name, known),
                "unknown signal `" + name + "` in `" + path(frame) + "`");
    }

    private static String path(int frame) {
        return "frames[" + frame + "]";
    }

    public String code() {
        return code;
    }

    /** The frame's place in the body, from 0. */
    public @Nullable Integer frame() {
        return frame;
    }

    public @Nullable String field() {
        return field;
    }

    public @Nullable UnknownName unknownName() {
        return unknownName;
    }
}
