package io.gridstate.ingest;

import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.recording.Readings.Series;
import io.gridstate.ingest.time.Clock;
import io.gridstate.ingest.time.GridSnapper;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.ingest.units.Scales;
import io.gridstate.ingest.units.Signal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one path from a body to frames: a reader for its format, then the steps that all formats share. */
public final class Ingest {
    private Ingest() {}

    /**
     * Depends on its arguments alone.
     *
     * @throws IngestException if any part of the body is at fault
     */
    public static Frames read(Payload payload, IngestSettings settings, Clock clock) {
        ReadContext context = new ReadContext(settings.source(), settings.limits(), clock);
        return frames(PayloadReader.readings(payload, settings, context), settings, context);
    }

    public static Frames frames(Readings readings, IngestSettings settings, ReadContext context) {
        TimeAxis.check(readings, context);
        Timestamp[] times = readings.times();
        if (times.length == 0) {
            context.warn("no-frames", "The batch holds no frames.");
        }
        TimeOrder timeOrder = TimeOrder.of(readings, context);
        int[] order = timeOrder.rows();
        if (order.length == 0) {
            return new Frames(times, new double[0][], timeOrder, new double[0], context.clock(), context.warnings());
        }
        TerminalPhasors terminal = settings.hasTerminal() ? new TerminalPhasors(readings, context) : null;
        List<Signal> signals = settings.signals();
        double[][] columns = new double[signals.size()][];
        Locator[] locators = new Locator[signals.size()];
        for (int k = 0; k < columns.length; k++) {
            Series series = perUnit(signals.get(k), readings, terminal, context);
            columns[k] = series.values();
            locators[k] = series.locator();
        }

        Screening screening = new Screening(readings, order, columns, settings, context);
        screening.dropFlagged();
        int nominalFrames = 0;
        if (terminal != null) {
            screening.dropZeros(terminal);
            nominalFrames = new Nameplate(readings, terminal, order, context).check();
        }
        for (int k = 0; k < columns.length; k++) {
            screening.checkRange(k, locators[k]);
        }
        screening.reportMissing();

        GridSnapper snapper =
                new GridSnapper(timeOrder.clock(), context.format().frameRate());
        double[] steps = new double[order.length];
        for (int frame = 0; frame < order.length; frame++) {
            steps[frame] = snapper.stepTo(times[order[frame]]);
        }
        snapper.report(context.warnings());
        return new Frames(times, columns, timeOrder, steps, snapper.clock(nominalFrames), context.warnings());
    }

    /** The terminal's columns are its own arrays, so what is screened out of them is gone for the nameplate check too. */
    private static Series perUnit(
            Signal signal, Readings readings, @Nullable TerminalPhasors terminal, ReadContext context) {
        int part = TerminalPhasors.SIGNALS.indexOf(signal.name());
        if (terminal != null && part >= 0) {
            PhasorSeries phasors = part < 2 ? terminal.voltage() : terminal.current();
            return part % 2 == 0
                    ? new Series(phasors.real(), null, phasors.realLocator())
                    : new Series(phasors.imaginary(), null, phasors.imaginaryLocator());
        }
        Series given = readings.get(signal.name());
        if (given == null) {
            return new Series(BatchStatistics.missing(readings.size()), null, Locator.ofField(signal.name()));
        }
        double scale = new Scales(context.source()).of(signal, given.unit());
        double[] values = new double[readings.size()];
        Arrays.setAll(values, row -> scale * given.values()[row]);
        return new Series(values, null, given.locator());
    }
}
