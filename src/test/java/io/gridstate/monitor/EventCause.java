package io.gridstate.monitor;

import static io.gridstate.monitor.event.EventKind.BAD_SAMPLE;
import static io.gridstate.monitor.event.EventKind.CURRENT_LIMITING;
import static io.gridstate.monitor.event.EventKind.DEVICE_OFFLINE;
import static io.gridstate.monitor.event.EventKind.DROPPED_SENSOR;
import static io.gridstate.monitor.event.EventKind.FROZEN_SENSOR;
import static io.gridstate.monitor.event.EventKind.GRID_DISTURBANCE;
import static io.gridstate.monitor.event.EventKind.LOSS_OF_SYNCHRONISM;
import static io.gridstate.monitor.event.EventKind.MODEL_MISMATCH;
import static io.gridstate.monitor.event.EventKind.MOMENTARY_CESSATION;
import static io.gridstate.monitor.event.EventKind.SUSTAINED_OSCILLATION;

import io.gridstate.monitor.event.EventKind;
import io.gridstate.study.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** What the detection study does to a device or to its measurements, at a given size, and the event that should follow. */
enum EventCause {
    FAULT(GRID_DISTURBANCE, "fault through j%s pu", GridCases::fault),
    LOAD_STEP(GRID_DISTURBANCE, "load step of %s MW", GridCases::loadStep),
    SPIKE(BAD_SAMPLE, "one frame off by %s σ", spoiling((r, size, noise, random) -> spike(r, 1, size * noise, random))),
    TWO_SPIKES(
            BAD_SAMPLE,
            "two frames off by %s σ",
            spoiling((r, size, noise, random) -> spike(r, 2, size * noise, random))),
    FREEZE(FROZEN_SENSOR, "V, I or both stand still for %s s", spoiling(EventCause::freeze)),
    DROPOUT(DROPPED_SENSOR, "nulls, zeros or no frames for %s s", spoiling(EventCause::dropOut)),
    CURRENT_GAIN(MODEL_MISMATCH, "current reads %s %% off", biasing(2, false)),
    VOLTAGE_GAIN(MODEL_MISMATCH, "voltage reads %s %% off", biasing(0, false)),
    VOLTAGE_ANGLE(MODEL_MISMATCH, "voltage angle reads %s° off", biasing(0, true)),
    MORE_NOISE(MODEL_MISMATCH, "noise %s times what is stated", spoiling(EventCause::moreNoise)),
    WRONG_PARAMETER(MODEL_MISMATCH, "H, `k_p` or `l_g` %s times the truth, load steps", GridCases::wrongParameter),
    POLE_SLIP(LOSS_OF_SYNCHRONISM, "slow-cleared close fault", GridCases::poleSlip),
    LIMITER(CURRENT_LIMITING, "fault, `i_max` %s times the load", GridCases::limiter),
    CESSATION(MOMENTARY_CESSATION, "`gfl` ceases in a sag", GridCases::cessation),
    OWN_TRIP(DEVICE_OFFLINE, "the breaker opens", GridCases::ownTrip),
    FORCING(SUSTAINED_OSCILLATION, "P swings by %s pu at 0.3 to 3 Hz", GridCases::forcing);

    /** When sensor faults begin, in seconds. */
    static final double ONSET = 5;

    /** Changes the measurements or the session's settings. */
    interface Spoiler {
        Spoiler NONE = (recording, noise, random) -> {};

        void spoil(Recording recording, double noise, Random random);
    }

    /** One device's truth in one simulation, and when the cause began to show in it. */
    record Case(Trace truth, double onset, Spoiler spoiler) {}

    /** The cases of one simulation: none if it did not come to pass, or one for each device that it concerns. */
    interface Maker {
        List<Case> cases(double size, long seed);
    }

    private interface SensorFault {
        void apply(Recording recording, double size, double noise, Random random);
    }

    final EventKind kind;
    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // A function without state.
    final Maker maker;

    EventCause(EventKind kind, String label, Maker maker) {
        this.kind = kind;
        this.label = label;
        this.maker = maker;
    }

    private static Maker spoiling(SensorFault fault) {
        return (size, seed) -> GridCases.quiet(seed).stream()
                .map(truth -> new Case(truth, ONSET, (r, noise, random) -> fault.apply(r, size, noise, random)))
                .toList();
    }

    /** From the onset on, one phasor is scaled or turned. The session is given the true set points, if it has any. */
    private static Maker biasing(int first, boolean turn) {
        return (size, seed) -> GridCases.quiet(seed).stream()
                .map(truth -> new Case(truth, ONSET, (r, noise, random) -> {
                    r.settings.parameters(truth.type() instanceof SteeredMachine ? Map.of() : truth.initialSetPoints());
                    double signed = random.nextBoolean() ? size : -size;
                    double gain = turn ? 1 : 1 + signed / 100;
                    double angle = turn ? Math.toRadians(signed) : 0;
                    r.spoil(ONSET, Double.MAX_VALUE, frame -> {
                        double re = frame[first];
                        double im = frame[first + 1];
                        frame[first] = gain * (re * Math.cos(angle) - im * Math.sin(angle));
                        frame[first + 1] = gain * (re * Math.sin(angle) + im * Math.cos(angle));
                    });
                }))
                .toList();
    }

    /** In the voltage, the current or both, in any direction. */
    private static void spike(Recording r, int frames, double error, Random random) {
        int which = random.nextInt(1, 4);
        r.spoil(ONSET, ONSET + frames / Grids.RATE, frame -> {
            for (int phasor = 0; phasor < 2; phasor++) {
                double angle = random.nextDouble(2 * Math.PI);
                frame[2 * phasor] += (which >> phasor & 1) * error * Math.cos(angle);
                frame[2 * phasor + 1] += (which >> phasor & 1) * error * Math.sin(angle);
            }
        });
    }

    private static void freeze(Recording r, double seconds, double noise, Random random) {
        double[] last = r.frames.get(r.frameAt(ONSET) - 1);
        int which = random.nextInt(3);
        int first = which == 1 ? 2 : 0;
        r.spoil(ONSET, ONSET + seconds, frame -> System.arraycopy(last, first, frame, first, which == 2 ? 4 : 2));
    }

    private static void dropOut(Recording r, double seconds, double noise, Random random) {
        int which = random.nextInt(5);
        if (which == 4) {
            r.without(ONSET, ONSET + seconds);
            return;
        }
        r.spoil(
                ONSET,
                ONSET + seconds,
                frame -> Arrays.fill(frame, which % 2 == 0 ? 0 : 2, 4, which < 2 ? Double.NaN : 0));
    }

    private static void moreNoise(Recording r, double times, double noise, Random random) {
        double added = noise * Math.sqrt(times * times - 1);
        r.spoil(ONSET, Double.MAX_VALUE, frame -> {
            for (int i = 0; i < frame.length; i++) {
                frame[i] += added * random.nextGaussian();
            }
        });
    }
}
