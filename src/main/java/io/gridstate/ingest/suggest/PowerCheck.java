package io.gridstate.ingest.suggest;

import io.gridstate.ingest.Frames;
import io.gridstate.ingest.payload.BatchStatistics;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.units.Units;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Holds the suggested voltage and current against the powers that the file has beside them. */
final class PowerCheck {
    private static final double LARGEST_DIFFERENCE = 10 * Angles.DEGREE;

    private PowerCheck() {}

    /**
     * Compares the angles of the two complex powers, which need no base. Either may flow the other way.
     *
     * @param power the active and the reactive; empty if the file has none to spare
     */
    static void check(Frames frames, List<Channel> power, Units units, ReadContext context) {
        if (power.isEmpty()) {
            return;
        }
        double[] p = power.get(0).values().get().real();
        double[] q = power.get(1).values().get().real();
        double[] terminal = new double[4];
        double measured =
                BatchStatistics.median(IntStream.range(0, frames.size()).mapToDouble(frame -> {
                    frames.copy(frame, 0, terminal);
                    return Math.IEEEremainder(
                            Math.atan2(terminal[1], terminal[0]) - Math.atan2(terminal[3], terminal[2]), Math.PI);
                }));
        double stated =
                BatchStatistics.median(IntStream.range(0, p.length).mapToDouble(row -> Math.atan(q[row] / p[row])));
        double difference = Math.IEEEremainder(measured - stated, Math.PI);
        if (Math.abs(difference) > LARGEST_DIFFERENCE) {
            context.warn(
                    "power-mismatch",
                    "The suggested voltage and current do not give the power factor of %s. Check `channels` and `units.angle`; if a winding lies between them, `units.currentShift` = %s would fit."
                            .formatted(
                                    Headers.listed(
                                            power.stream().map(Channel::name).toList()),
                                    Math.round(difference / Angles.DEGREE
                                            + Objects.requireNonNullElse(units.currentShift(), 0.0))));
        }
    }
}
