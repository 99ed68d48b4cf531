package io.gridstate.study;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.InvalidSettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.MathArrays;

/** One device during a run: its state, input and output at the instant being evaluated, and what is done to it. */
final class Plant {
    /** A state that moves faster than this, per second, is not at rest. */
    private static final double AT_REST = 1e-5;

    private static final double AGREEMENT = 1e-7;

    final String name;
    final DeviceType type;
    final Context context;
    final double[] x;
    final double[] u;
    final double[] z;
    final double[] dx;

    /** Every parameter, with the set points that hold the initial state. */
    private final double[] initialValues;

    private final boolean machine;
    private final List<Forcing> forcings = new ArrayList<>();
    private double[] orderedValues;
    private boolean online = true;

    private record Forcing(Parameter setPoint, Event.ForcedOscillation wave) {
        double phase(double t) {
            return 2 * Math.PI * wave.hz() * (t - wave.start());
        }
    }

    /** At rest. */
    Plant(Scenario.Device device, Grid.Rest rest) {
        name = device.name();
        type = device.type();
        context = new Context(schema(), Scenario.HZ, device.parameters());
        x = new double[schema().states().size()];
        dx = new double[x.length];
        u = rest.input().clone();
        z = rest.output().clone();
        type.steadyState(u, z, 1, context, x);
        initialValues = context.values();
        orderedValues = initialValues;
        requireRest();
        double[] unpowered = new double[z.length];
        type.h(x, new double[u.length], context, unpowered);
        output();
        machine = !Arrays.equals(z, unpowered);
    }

    DeviceSchema schema() {
        return type.schema();
    }

    /** Whether the current answers the voltage at once, as a machine's does. */
    boolean isMachine() {
        return machine;
    }

    boolean isOnline() {
        return online;
    }

    double initialValue(Parameter parameter) {
        return initialValues[parameter.index()];
    }

    void output() {
        if (online) {
            type.h(x, u, context, z);
        } else {
            Arrays.fill(z, 0);
        }
    }

    /** Whether the output that the grid solved for is the device's own. A network takes it to be affine in the input. */
    boolean agreesWithGrid() {
        if (!machine || !online) {
            return true;
        }
        double[] own = new double[z.length];
        type.h(x, u, context, own);
        return MathArrays.distanceInf(own, z) < AGREEMENT;
    }

    /** Brings the forced set points to their values at t. */
    void force(double t) {
        for (int k = 0; k < forcings.size(); k++) {
            Parameter setPoint = forcings.get(k).setPoint();
            context.set(setPoint, orderedValues[setPoint.index()]);
        }
        for (int k = 0; k < forcings.size(); k++) {
            Forcing forcing = forcings.get(k);
            double swing = forcing.wave().amplitude() * Math.sin(forcing.phase(t));
            context.set(forcing.setPoint(), context.get(forcing.setPoint()) + swing);
        }
    }

    void rate(double t) {
        if (!online) {
            Arrays.fill(dx, 0);
            return;
        }
        type.f(x, u, context, dx);
        // A state that jumps with a set point's step also moves with its slope.
        for (int k = 0; k < forcings.size(); k++) {
            Forcing forcing = forcings.get(k);
            double slope = 2 * Math.PI * forcing.wave().hz() * forcing.wave().amplitude() * Math.cos(forcing.phase(t));
            type.stepSetPoint(dx, forcing.setPoint(), slope, context);
        }
    }

    /** Applies the events in force from t on. The input must be current, and omega is the grid's frequency. */
    void switchTo(double t, List<Event> active, double omega) {
        boolean wasOnline = online;
        online = active.stream()
                .noneMatch(
                        e -> e instanceof Event.DeviceTrip trip && trip.device().equals(name));
        double[] before = context.values();

        orderedValues = initialValues.clone();
        forcings.clear();
        for (Event event : active) {
            if (event instanceof Event.SetPointStep step && step.device().equals(name)) {
                orderedValues[setPoint(step.setPoint()).index()] += step.change();
            } else if (event instanceof Event.ForcedOscillation wave
                    && wave.device().equals(name)) {
                forcings.add(new Forcing(setPoint(wave.setPoint()), wave));
            }
        }
        context.load(orderedValues, Scenario.HZ);
        force(t);
        if (online && !wasOnline) {
            // Synchronized at no load. The controls then take up the set points at their own pace.
            type.steadyState(u, new double[z.length], omega, context, x);
        } else if (online) {
            for (Parameter setPoint : schema().setPoints()) {
                type.stepSetPoint(x, setPoint, context.get(setPoint) - before[setPoint.index()], context);
            }
        }
    }

    private Parameter setPoint(String setPointName) {
        return schema().parameter(setPointName).orElseThrow();
    }

    private void requireRest() {
        type.f(x, u, context, dx);
        for (int i = 0; i < dx.length; i++) {
            if (!(Math.abs(dx[i]) < AT_REST)) {
                throw new InvalidSettingException(
                        "no-steady-state",
                        "parameters",
                        "with these `parameters`, %s cannot rest at its initial power: `%s` keeps moving, so the power is beyond a limit"
                                .formatted(name, schema().stateNames().get(i)));
            }
        }
    }
}
