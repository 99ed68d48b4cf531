/**
 * Shows a file before any session reads it, and suggests the settings. Start with
 * {@link io.gridstate.ingest.suggest.Inspection}.
 */
package io.gridstate.ingest.suggest;
