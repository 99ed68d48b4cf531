package io.gridstate.study;

import io.gridstate.device.Parameter;
import io.gridstate.estimator.InvalidSettingException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a scenario's events must satisfy. {@code network} is absent on an infinite bus. */
record EventRules(@Nullable GridCase network, List<Scenario.Device> devices) {
    private static final double LATEST = 1e6;
    private static final double SHORTEST = 1e-6;
    private static final double SMALLEST_IMPEDANCE = 1e-6;
    private static final double LARGEST_LOAD = 5000;

    void check(List<Event> events) {
        for (int i = 0; i < events.size(); i++) {
            check(events.get(i), "events[" + i + "]");
        }
        for (int i = 0; i < events.size(); i++) {
            if (events.get(i) instanceof Event.LineTrip trip) {
                requireOneGrid(Simulator.active(events, trip.start()), "events[" + i + "]");
            }
        }
    }

    private void check(Event event, String at) {
        Checks.inRange(event.start(), 0, LATEST, at + ".start", "s");
        if (event.duration() != Event.LASTING) {
            Checks.inRange(event.duration(), SHORTEST, LATEST, at + ".duration", "s");
        }
        if (event instanceof Event.Fault fault) {
            checkBus(fault.bus(), at, ".bus");
            Checks.inRange(fault.r(), 0, 1000, at + ".r", "pu");
            Checks.inRange(fault.x(), fault.r() < SMALLEST_IMPEDANCE ? SMALLEST_IMPEDANCE : 0, 1000, at + ".x", "pu");
        } else if (event instanceof Event.LoadStep step) {
            checkBus(step.bus(), at, ".bus");
            Checks.inRange(step.mw(), -LARGEST_LOAD, LARGEST_LOAD, at + ".mw", "MW");
            Checks.inRange(step.mvar(), -LARGEST_LOAD, LARGEST_LOAD, at + ".mvar", "Mvar");
        } else if (event instanceof Event.LineTrip trip) {
            checkBranch(trip, at);
        } else if (event instanceof Event.SetPointStep step) {
            checkSetPoint(step.device(), step.setPoint(), at);
            Checks.inRange(step.change(), -2, 2, at + ".change", "pu");
        } else if (event instanceof Event.ForcedOscillation wave) {
            checkSetPoint(wave.device(), wave.setPoint(), at);
            Checks.inRange(wave.amplitude(), 0, 2, at + ".amplitude", "pu");
            Checks.inRange(wave.hz(), 0.001, 1000, at + ".hz", "Hz");
        } else if (event instanceof Event.DeviceTrip trip) {
            requireNetwork(at);
            device(trip.device(), at);
        } else if (event instanceof Event.VoltageDip dip) {
            if (network != null) {
                throw invalid(at, "a voltage dip needs an infinite bus; in a network, use a fault");
            }
            Checks.inRange(dip.retained(), 0, 2, at + ".retained", "pu");
        }
    }

    private void checkBus(int bus, String at, String field) {
        Checks.inRange(bus, 1, requireNetwork(at).buses().size(), at + field, "");
    }

    private void checkBranch(Event.LineTrip trip, String at) {
        checkBus(trip.from(), at, ".from");
        checkBus(trip.to(), at, ".to");
        List<Integer> neighbours = requireNetwork(at).branches().stream()
                .filter(branch -> branch.from() == trip.from() || branch.to() == trip.from())
                .map(branch -> branch.from() + branch.to() - trip.from())
                .toList();
        if (!neighbours.contains(trip.to())) {
            throw invalid(
                    at,
                    "no branch joins buses %d and %d; those of bus %d go to %s"
                            .formatted(trip.from(), trip.to(), trip.from(), neighbours));
        }
    }

    private void requireOneGrid(List<Event> active, String at) {
        GridCase grid = requireNetwork(at);
        if (!grid.holdsTogetherWithout(grid.branches().stream()
                .filter(branch -> Admittance.isOpen(branch, active))
                .toList())) {
            throw invalid(at, "opening this branch would split the grid; trip another, or trip a device");
        }
    }

    private void checkSetPoint(String device, String setPoint, String at) {
        List<Parameter> setPoints = device(device, at).type().schema().setPoints();
        Checks.indexOf(setPoint, setPoints.stream().map(Parameter::name).toList(), "set point", at + ".setPoint");
    }

    private Scenario.Device device(String name, String at) {
        List<String> names = devices.stream().map(Scenario.Device::name).toList();
        return devices.get(Checks.indexOf(name, names, "device", at + ".device"));
    }

    private GridCase requireNetwork(String at) {
        if (network == null) {
            throw invalid(at, "an infinite bus has no network; use a voltage dip, or an event in a set point");
        }
        return network;
    }

    private static InvalidSettingException invalid(String at, String reason) {
        return new InvalidSettingException("invalid-event", at, "`" + at + "`: " + reason);
    }
}
