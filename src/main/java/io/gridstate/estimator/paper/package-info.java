/**
 * The paper's three filters, exactly. Start with {@link io.gridstate.estimator.paper.PaperEstimator#step}.
 */
package io.gridstate.estimator.paper;
