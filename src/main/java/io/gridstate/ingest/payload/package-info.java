/**
 * A body as it arrived, the limits on reading it, and the errors and warnings of all readers. Start with
 * {@link io.gridstate.ingest.payload.Payload}.
 */
package io.gridstate.ingest.payload;
