package io.gridstate.web;

/** A refusal that arises in this package. */
final class ProblemException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    ProblemException(Problem problem) {
        super(problem.detail());
        this.problem = problem;
    }

    static ProblemException missing(String field) {
        return new ProblemException(Problem.badRequest("missing-field", field, "`" + field + "` is required"));
    }

    Problem problem() {
        return problem;
    }
}
