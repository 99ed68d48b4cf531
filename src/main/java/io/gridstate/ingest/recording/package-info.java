/**
 * What every file reader works with and produces. Start with {@link io.gridstate.ingest.recording.Recording}.
 */
package io.gridstate.ingest.recording;
