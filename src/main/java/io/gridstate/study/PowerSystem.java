package io.gridstate.study;

import java.util.ArrayList;
import java.util.List;

/** Devices and their grid as one differential equation, whose state is the devices' states end to end. */
final class PowerSystem implements DormandPrince.Equation {
    /** No per-unit state but an angle comes near this in a system that works. */
    private static final double RUNAWAY = 1e3;

    private final Grid grid;
    private final List<Plant> plants = new ArrayList<>();

    PowerSystem(Grid grid, List<Scenario.Device> devices) {
        this.grid = grid;
        List<Grid.Rest> rest = grid.rest();
        for (int d = 0; d < devices.size(); d++) {
            plants.add(new Plant(devices.get(d), rest.get(d)));
        }
        grid.switchTo(0, List.of());
    }

    List<Plant> plants() {
        return plants;
    }

    /** Such as {@code G9.theta_oc}. */
    List<String> stateNames() {
        return plants.stream()
                .flatMap(plant -> plant.schema().stateNames().stream().map(state -> plant.name + "." + state))
                .toList();
    }

    /** The plants' states as they stand. */
    double[] state() {
        double[] state = new double[plants.stream().mapToInt(p -> p.x.length).sum()];
        int at = 0;
        for (Plant plant : plants) {
            System.arraycopy(plant.x, 0, state, at, plant.x.length);
            at += plant.x.length;
        }
        return state;
    }

    /** Leaves each plant at this instant, with its state, input and output. */
    @Override
    public void rate(double t, double[] state, double[] rate) {
        int at = 0;
        for (int d = 0; d < plants.size(); d++) {
            Plant plant = plants.get(d);
            System.arraycopy(state, at, plant.x, 0, plant.x.length);
            plant.force(t);
            at += plant.x.length;
        }
        grid.solve(t, plants);
        at = 0;
        for (int d = 0; d < plants.size(); d++) {
            Plant plant = plants.get(d);
            plant.rate(t);
            System.arraycopy(plant.dx, 0, rate, at, plant.dx.length);
            at += plant.dx.length;
        }
    }

    /** See {@link Grid#switchTo}. The plants' states may jump. */
    double switchTo(double t, List<Event> active) {
        double omega = plants.stream()
                .filter(Plant::isOnline)
                .flatMapToDouble(plant -> plant.schema().speedState().stream().mapToDouble(i -> plant.x[i]))
                .average()
                .orElse(1);
        plants.forEach(plant -> plant.switchTo(t, active, omega));
        return grid.switchTo(t, active);
    }

    void requireSane(double t) {
        for (Plant plant : plants) {
            for (int i = 0; i < plant.x.length; i++) {
                if (!(Math.abs(plant.x[i]) <= RUNAWAY)
                        && !(Double.isFinite(plant.x[i]) && plant.schema().isAngle(i))) {
                    throw new SimulationException(
                            t,
                            "`%s` of %s ran away, so the system is unstable with these parameters and events"
                                    .formatted(plant.schema().stateNames().get(i), plant.name));
                }
            }
            if (!plant.agreesWithGrid()) {
                throw new SimulationException(
                        t,
                        "the current of " + plant.name
                                + " is not affine in its voltage, as a network needs it to be; use an infinite bus");
            }
        }
    }
}
