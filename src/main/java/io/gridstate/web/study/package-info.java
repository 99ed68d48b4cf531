/**
 * Simulations and the stability analysis. Start with {@link io.gridstate.web.study.SimulationController}.
 */
package io.gridstate.web.study;
