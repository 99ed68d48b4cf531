package io.gridstate.estimator;

/** A setting that cannot be used. The message names the field, what is wrong and what would be right. */
public final class InvalidSettingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String code;
    private final String field;

    public InvalidSettingException(String code, String field, String message) {
        super(message);
        this.code = code;
        this.field = field;
    }

    /** Stable, such as {@code unknown-name} or {@code out-of-range}. */
    public String code() {
        return code;
    }

    /** The path in a session body, such as {@code parameters.k_p}. */
    public String field() {
        return field;
    }
}
