package io.gridstate.monitor.event;

import static io.gridstate.monitor.sample.Evidence.text;

import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/**
 * A current that falls away at once. An inverter that does so at an abnormal voltage has ceased to inject, as its
 * protection allows. An exact zero that leaves the voltage unmoved comes from the sensor. Anything else is a device that
 * has gone offline, and so is a cessation that does not end.
 */
final class CurrentCollapse extends Detector {
    /** A collapse leaves this share of the earlier current at the most, or what a filter capacitor draws, in per unit. */
    private static final double LEFT = 0.2;

    private static final double CAPACITOR = 0.13;

    /** By how much the loss of 1 pu of a device's own current may move its voltage. */
    private static final double OWN_SAG = 0.28;

    private static final int FRAMES = 3;
    private static final double NORMAL_BAND = 0.1;
    private static final double SAG_MEMORY = 0.15;
    private static final double LONGEST_CESSATION = 10;

    /** The current's recent mean, which is held during a collapse. */
    private double before;

    private int frames;
    private double lowest;

    /** The voltage furthest from nominal of late, and for how many more seconds it counts. */
    private double extremeVoltage = 1;

    private double extremeFor;
    private boolean ceased;
    private boolean unplugged;

    @Override
    public void observe(Sample s, EventLog log) {
        if (!s.settings.phasor || !s.isUsable()) {
            return;
        }
        if (!inEpisode() || (!isRaised() && frames < FRAMES)) {
            rememberVoltage(s);
        }
        boolean mayCease = !s.settings.machine && Math.abs(extremeVoltage - 1) > NORMAL_BAND;
        double left = Math.max(LEFT * before, mayCease ? Math.min(CAPACITOR, 0.45 * before) : 0);
        double threshold = Math.max(left, 4 * Math.sqrt(s.settings.noise[s.settings.inputs]));
        if (before > Math.max(0.1, 2 * threshold) && s.current < (isRaised() ? 1.5 : 1) * threshold) {
            frames = inEpisode() ? next(frames) : 1;
            lowest = inEpisode() ? Math.min(lowest, s.current) : s.current;
            mark(s.t);
            classify(mayCease, s, log);
            return;
        }
        if (inEpisode() && !isRaised() && frames >= FRAMES && mayCease) {
            ceased = true;
            raise(EventKind.MOMENTARY_CESSATION, s, log);
        }
        endAfter(isRaised() ? 0.1 : 0, s, log);
        if (!inEpisode()) {
            // A fault current says nothing of the load that the device was carrying.
            double load = Math.min(s.current, 1.2);
            before = s.previous == null ? load : before + (load - before) * s.h / (s.h + 1);
        }
    }

    private void classify(boolean mayCease, Sample s, EventLog log) {
        if (!isRaised() && frames >= FRAMES) {
            // A trip pulls the voltage down too. After so shallow a sag, only the current's return shows a cessation.
            ceased = mayCease && Math.abs(extremeVoltage - 1) > OWN_SAG * before;
            unplugged = !mayCease && s.current == 0 && !log.isOngoing(EventKind.GRID_DISTURBANCE);
            // A swing that reverses the power takes the current through zero, but not for long.
            if (ceased || unplugged || length() > (mayCease ? 1 : 0.2)) {
                raise(
                        ceased
                                ? EventKind.MOMENTARY_CESSATION
                                : unplugged ? EventKind.DROPPED_SENSOR : EventKind.DEVICE_OFFLINE,
                        s,
                        log);
            }
        } else if (isRaised() && ceased && length() > LONGEST_CESSATION) {
            endAfter(0, s, log);
            ceased = false;
            mark(s.t);
            raise(EventKind.DEVICE_OFFLINE, s, log);
        }
    }

    private void rememberVoltage(Sample s) {
        double deviation = Math.abs(s.voltage - 1);
        double extreme = Math.abs(extremeVoltage - 1);
        // The time runs from the end of a sag, and stands while a collapse is being counted.
        boolean stillAbnormal = deviation > Math.max(NORMAL_BAND, extreme / 2);
        extremeFor = stillAbnormal ? SAG_MEMORY : extremeFor - (inEpisode() ? 0 : s.h);
        if (extremeFor <= 0 || deviation > extreme) {
            extremeVoltage = s.voltage;
            extremeFor = SAG_MEMORY;
        }
    }

    @Override
    String message(MonitorSettings settings) {
        if (unplugged) {
            return ("The current went from %s pu to exactly zero and the voltage did not move: a lost channel, or an"
                            + " open breaker on a stiff bus.")
                    .formatted(text(before));
        }
        String fall = "The current fell from %s to %s pu".formatted(text(before), text(lowest));
        return ceased
                ? fall + " at a voltage of " + text(extremeVoltage) + " pu: the inverter has stopped injecting."
                : fall + " and stayed there: the device has tripped or shut down.";
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence()
                .with("currentBefore", before)
                .with("currentMin", lowest)
                .with("voltage", extremeVoltage);
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "collapse");
        before = archive.number("before", before);
        frames = archive.count("frames", frames);
        lowest = archive.number("lowest", lowest);
        extremeVoltage = archive.number("extremeVoltage", extremeVoltage);
        extremeFor = archive.number("extremeFor", extremeFor);
        ceased = archive.flag("ceased", ceased);
        unplugged = archive.flag("unplugged", unplugged);
    }
}
