package io.gridstate.ingest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The one path from a body to frames: a reader for its format, then the checks that all formats share. */
public final class Ingest {
    private Ingest() {}

    /**
     * Depends on its arguments alone.
     *
     * @throws IngestException if any part of the body is at fault
     */
    public static Frames read(Payload payload, IngestSettings settings, Clock clock) {
        RawFrames raw = JsonFrames.read(payload, settings.signals());
        if (raw.size() == 0) {
            return new Frames(
                    raw, new int[0], clock, clock, List.of(new Warning("no-frames", "The batch holds no frames.")));
        }
        requireOneTimeForm(raw, clock);
        requireRanges(raw, settings.signals());

        List<Warning> warnings = new ArrayList<>();
        int[] order = withoutRepeats(raw, inTimeOrder(raw, warnings), warnings);
        reportMissing(raw, order, settings.measured(), warnings);
        return new Frames(raw, order, clock, clock.advancedTo(raw.time(order[order.length - 1])), warnings);
    }

    /** Seconds may count from any zero, so a step from them to a date would mean nothing. */
    private static void requireOneTimeForm(RawFrames raw, Clock clock) {
        Timestamp earlier = clock.latest() == null ? raw.time(0) : clock.latest();
        for (int frame = 0; frame < raw.size(); frame++) {
            Timestamp.Form form = raw.time(frame).form();
            if (form != earlier.form()) {
                throw IngestException.inValue(
                        "mixed-time-forms",
                        frame,
                        "t",
                        "is %s, but an earlier frame has %s (%s); keep to one form in a session"
                                .formatted(form.description(), earlier.form().description(), earlier));
            }
        }
    }

    private static void requireRanges(RawFrames raw, List<Signal> signals) {
        for (int frame = 0; frame < raw.size(); frame++) {
            for (int column = 0; column < signals.size(); column++) {
                Signal signal = signals.get(column);
                double value = raw.value(frame, column);
                if (value < signal.min() || value > signal.max()) {
                    String fault = Double.isInfinite(value)
                            ? "is infinite; send null for a missing value"
                            : "is %s; it must lie between %s and %s %s"
                                    .formatted(value, signal.min(), signal.max(), signal.unit());
                    throw IngestException.inValue("out-of-range", frame, signal.name(), fault);
                }
            }
        }
    }

    private static int[] inTimeOrder(RawFrames raw, List<Warning> warnings) {
        IntStream frames = IntStream.range(0, raw.size());
        for (int frame = 1; frame < raw.size(); frame++) {
            if (raw.time(frame).nanos() < raw.time(frame - 1).nanos()) {
                warnings.add(new Warning(
                        "frames-reordered",
                        "The frames were put in time order; the first out of order is at t = " + raw.time(frame)
                                + "."));
                return frames.boxed()
                        .sorted(Comparator.comparingLong(k -> raw.time(k).nanos()))
                        .mapToInt(Integer::intValue)
                        .toArray();
            }
        }
        return frames.toArray();
    }

    /** The first frame sent for an instant stands, as it would had the others come in later batches. */
    private static int[] withoutRepeats(RawFrames raw, int[] order, List<Warning> warnings) {
        int[] kept = new int[order.length];
        int size = 0;
        int differing = 0;
        Timestamp firstRepeat = null;
        for (int frame : order) {
            if (size == 0 || raw.time(frame).nanos() != raw.time(kept[size - 1]).nanos()) {
                kept[size++] = frame;
            } else {
                firstRepeat = firstRepeat == null ? raw.time(frame) : firstRepeat;
                differing += raw.sameValues(frame, kept[size - 1]) ? 0 : 1;
            }
        }
        if (firstRepeat != null) {
            warnings.add(new Warning(
                    "repeated-timestamps",
                    ("Dropped %s frame(s) that repeat a timestamp of this batch, %s of them with other values; the"
                                    + " first is at t = %s. The frame sent first was used.")
                            .formatted(order.length - size, differing, firstRepeat)));
        }
        return Arrays.copyOf(kept, size);
    }

    /** A warning and not a refusal: a batch of one frame in a dropout looks just like one that forgot a signal. */
    private static void reportMissing(RawFrames raw, int[] order, List<Signal> measured, List<Warning> warnings) {
        for (int column = 0; column < measured.size(); column++) {
            int missing = 0;
            Timestamp first = null;
            for (int frame : order) {
                if (Double.isNaN(raw.value(frame, column))) {
                    first = missing++ == 0 ? raw.time(frame) : first;
                }
            }
            String name = measured.get(column).name();
            if (missing == order.length) {
                warnings.add(new Warning("signal-absent", "No frame of this batch has a value for `" + name + "`."));
            } else if (missing > 0) {
                warnings.add(new Warning(
                        "values-missing",
                        "`%s` is missing in %s of %s frames, first at t = %s."
                                .formatted(name, missing, order.length, first)));
            }
        }
    }
}
