/**
 * What the user says of their data, and the factors that take it to per unit. Start with
 * {@link io.gridstate.ingest.units.Source}.
 */
package io.gridstate.ingest.units;
