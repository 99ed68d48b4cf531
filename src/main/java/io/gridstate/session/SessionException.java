package io.gridstate.session;

import org.jspecify.annotations.Nullable;

/** A request that the service layer refuses. Nothing has changed. */
public final class SessionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Kind {
        INVALID,
        NOT_FOUND,
        CONFLICT
    }

    private final Kind kind;
    private final String code;
    private final @Nullable String field;

    private SessionException(Kind kind, String code, @Nullable String field, String message) {
        super(message);
        this.kind = kind;
        this.code = code;
        this.field = field;
    }

    public static SessionException invalid(String code, String field, String message) {
        return new SessionException(Kind.INVALID, code, field, message);
    }

    static SessionException notFound(String id) {
        return new SessionException(Kind.NOT_FOUND, "session-not-found", null, "there is no session `" + id + "`");
    }

    static SessionException exists(String id) {
        return new SessionException(
                Kind.CONFLICT,
                "session-exists",
                "id",
                "session `" + id + "` exists; delete it first, or choose another `id`");
    }

    public Kind kind() {
        return kind;
    }

    public String code() {
        return code;
    }

    public @Nullable String field() {
        return field;
    }
}
