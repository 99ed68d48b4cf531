package io.gridstate.filter;

/** The filter's numbers have stopped meaning anything. The message says why. */
public final class DivergenceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DivergenceException(String reason) {
        super(reason, null, false, false);
    }
}
