/**
 * Turns what a user sends into per-unit frames in time order. {@link io.gridstate.ingest.Ingest#read} is the one way
 * in, whatever the format.
 */
package io.gridstate.ingest;
