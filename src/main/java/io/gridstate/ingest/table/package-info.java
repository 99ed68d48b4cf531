/**
 * Tables in delimited text or JSON. {@link io.gridstate.ingest.table.CsvSheet} and
 * {@link io.gridstate.ingest.table.JsonSheet} give a sheet of text; start with
 * {@link io.gridstate.ingest.table.SheetRecording}, which reads that as a recording.
 */
package io.gridstate.ingest.table;
