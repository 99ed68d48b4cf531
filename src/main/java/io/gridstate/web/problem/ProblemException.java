package io.gridstate.web.problem;

/** A refusal that arises in this package. */
public final class ProblemException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    public ProblemException(Problem problem) {
        super(problem.detail());
        this.problem = problem;
    }

    public static ProblemException missing(String field) {
        return new ProblemException(Problem.badRequest("missing-field", field, "`" + field + "` is required"));
    }

    public Problem problem() {
        return problem;
    }
}
