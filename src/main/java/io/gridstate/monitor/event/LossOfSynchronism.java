package io.gridstate.monitor.event;

import io.gridstate.estimator.Status;
import io.gridstate.monitor.sample.Angles;
import io.gridstate.monitor.sample.Archive;
import io.gridstate.monitor.sample.Evidence;
import io.gridstate.monitor.sample.MonitorSettings;
import io.gridstate.monitor.sample.Sample;

/**
 * A rotor, a virtual rotor or a PLL that slips a pole against the grid, or whose frequency runs away.
 *
 * <p>The terminal voltage is a poor reference, since it turns with the device when the electrical centre lies out in the
 * network. So the angle is taken against V − jXI, a voltage some way into the grid. During a close fault that angle
 * stands near 180° without any slip; only one that goes on smoothly to 270° has passed the point of no return.
 */
final class LossOfSynchronism extends Detector {
    /** How far into the grid the reference lies, in per unit on the device's rating. */
    private static final double REACH = 0.5;

    private static final double SLIPPED = 1.5 * Math.PI;

    /** A larger step in one frame is a switching, and says nothing of the way that the angle went. */
    private static final double SWITCHING = 2.2;

    /** No interconnection runs this far from nominal, in per unit, for this many seconds. */
    private static final double RUNAWAY = 0.05;

    private static final double RUNAWAY_TIME = 0.25;

    private double angle;
    private double runningAway;
    private int slips;
    private double furthestSpeed = 1;

    @Override
    public void observe(Sample s, EventLog log) {
        MonitorSettings settings = s.settings;
        double[] state = s.estimate.state();
        boolean live = s.isUsable()
                && state.length > 0
                && s.estimate.status() != Status.OFFLINE
                && !log.isDeviceOut()
                && s.inputRepeats + s.outputRepeats == 0;
        if (live) {
            boolean slipped = settings.angle >= 0 && hasSlipped(s, state[settings.angle]);
            double speed = settings.speed < 0 ? 1 : state[settings.speed];
            runningAway = Math.abs(speed - 1) > RUNAWAY ? runningAway + Math.min(s.h, RUNAWAY_TIME / 3) : 0;
            if (!inEpisode()) {
                slips = 0;
                furthestSpeed = speed;
            }
            furthestSpeed = Math.abs(speed - 1) > Math.abs(furthestSpeed - 1) ? speed : furthestSpeed;
            if (slipped || runningAway > RUNAWAY_TIME) {
                slips = slipped ? next(slips) : slips;
                mark(s.t);
                raise(EventKind.LOSS_OF_SYNCHRONISM, s, log);
            }
        }
        endAfter(3, s, log);
    }

    private boolean hasSlipped(Sample s, double own) {
        double reference = 0;
        if (s.settings.phasor) {
            double[] v = s.inputs;
            double[] i = s.outputs;
            if (s.settings.transformer != null) {
                v = v.clone();
                i = i.clone();
                s.settings.transformer.toTerminal(v, i);
            }
            double re = v[0] + REACH * i[1];
            double im = v[1] - REACH * i[0];
            reference = Math.atan2(im, re);
        }
        double step = Angles.wrapped(own - reference - angle);
        if (Math.abs(step) > SWITCHING || s.skipped > 2) {
            // A fault can throw the angle a little past 180°, on the side where it stood.
            double side = Math.copySign(Math.PI / 4, angle);
            angle = side + Angles.wrapped(angle + step - side);
        } else {
            angle += step;
        }
        boolean slipped = Math.abs(angle) > SLIPPED;
        angle = slipped ? Angles.wrapped(angle) : angle;
        return slipped;
    }

    @Override
    String message(MonitorSettings settings) {
        String frequency = Evidence.text(100 * Math.abs(furthestSpeed - 1)) + " % "
                + (furthestSpeed > 1 ? "above" : "below") + " nominal";
        if (slips == 0) {
            return "The device's frequency has run away, to " + frequency + ".";
        }
        return "`%s` has slipped %s against the grid, at a frequency up to %s."
                .formatted(
                        settings.schema.stateNames().get(Math.max(0, settings.angle)),
                        slips == 1 ? "a pole" : slips + " poles",
                        frequency);
    }

    @Override
    Evidence evidence(MonitorSettings settings) {
        return new Evidence().with("slips", slips).with("speed", furthestSpeed);
    }

    @Override
    public void exchange(Archive whole) {
        Archive archive = exchangeEpisode(whole, "synchronism");
        angle = archive.number("angle", angle);
        runningAway = archive.number("runningAway", runningAway);
        slips = archive.count("slips", slips);
        furthestSpeed = archive.number("furthestSpeed", furthestSpeed);
    }
}
