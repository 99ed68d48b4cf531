/**
 * Tables in delimited text, JSON, workbooks and MATLAB files. Start with {@link io.gridstate.ingest.table.Tables}. Each
 * format's reader gives a {@code Sheet} of text, {@code SheetRecording} reads that as a recording with the time that
 * {@code SheetTime} finds, and {@code JoinedTables} makes one recording of several.
 */
package io.gridstate.ingest.table;
