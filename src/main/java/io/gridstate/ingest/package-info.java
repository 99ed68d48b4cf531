/**
 * Turns what a user sends into per-unit frames in time order. {@link io.gridstate.ingest.Ingest#read} is the one way
 * in, whatever the format, and {@link io.gridstate.ingest.Inspection} shows a file before any session reads it.
 *
 * <ol>
 *   <li>{@code Formats} picks a reader. {@code CsvSheet} and {@code JsonSheet} give a {@code Sheet} of text, which
 *       {@code SheetRecording} makes a {@code Recording}; {@code Comtrade} gives one directly.
 *   <li>{@code Binding} finds the device's signals in it, through {@code Waveforms} where they are samples, and gives
 *       {@code Readings}. {@code JsonFrames}, the streaming path, gives these directly.
 *   <li>{@code TimeOrder} sorts them, {@code Terminal} makes them per unit, {@code Screening} and {@code Nameplate}
 *       check them, and {@code GridSnapper} finds their steps.
 * </ol>
 */
package io.gridstate.ingest;
