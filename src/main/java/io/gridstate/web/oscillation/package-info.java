/**
 * The oscillations in a recording or in sessions' histories. Start with
 * {@link io.gridstate.web.oscillation.OscillationController}.
 */
package io.gridstate.web.oscillation;
