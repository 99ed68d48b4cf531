package io.gridstate.study;

import java.util.List;

/** A source that imposes its voltage on one device, whatever the device does. */
final class InfiniteBus implements Grid {
    private final Rest rest;
    private double retained = 1;

    InfiniteBus(Rest rest) {
        this.rest = rest;
    }

    @Override
    public List<Rest> rest() {
        return List.of(rest);
    }

    @Override
    public double switchTo(double t, List<Event> active) {
        retained = 1;
        for (Event event : active) {
            if (event instanceof Event.VoltageDip dip) {
                retained *= dip.retained();
            }
        }
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void solve(double t, List<Plant> plants) {
        Plant plant = plants.get(0);
        for (int i = 0; i < plant.u.length; i++) {
            plant.u[i] = retained * rest.input()[i];
        }
        plant.output();
    }
}
