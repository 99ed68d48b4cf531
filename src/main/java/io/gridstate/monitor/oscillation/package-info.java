/**
 * The modes in a record, and the search for a forced oscillation's source. Start with
 * {@link io.gridstate.monitor.oscillation.OscillationAnalysis}, then
 * {@link io.gridstate.monitor.oscillation.SourceSearch}, which weighs each {@code Suspect}.
 */
package io.gridstate.monitor.oscillation;
