package io.gridstate.ingest;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A body that cannot be read as frames. The message says where, what is wrong and what would be right. */
public final class IngestException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A name that was not understood, beside those that would have been, for a "did you mean". */
    public record UnknownName(String name, List<String> known) {}

    private final String code;
    private final @Nullable Integer frame;
    private final @Nullable String field;
    private final transient @Nullable UnknownName unknownName;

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

    static IngestException inBody(String code, @Nullable String field, String message) {
        return new IngestException(code, null, field, null, message);
    }

    static IngestException inFrame(String code, int frame, String fault) {
        return new IngestException(code, frame, path(frame), null, "`" + path(frame) + "` " + fault);
    }

    static IngestException inValue(String code, int frame, String name, String fault) {
        String field = path(frame) + "." + name;
        return new IngestException(code, frame, field, null, "`" + field + "` " + fault);
    }

    static IngestException unknownSignal(int frame, String name, List<String> known) {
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
