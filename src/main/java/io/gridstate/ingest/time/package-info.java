/**
 * Time stamps in their spellings, and a stream's clock and frame grid. Start with
 * {@link io.gridstate.ingest.time.Timestamp}.
 */
package io.gridstate.ingest.time;
