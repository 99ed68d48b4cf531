/**
 * Errors as RFC 9457 problem details. Start with {@link io.gridstate.web.problem.ProblemAdvice}.
 */
package io.gridstate.web.problem;
