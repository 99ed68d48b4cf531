package io.gridstate.study;

import java.util.List;

/** What the devices are connected to. It has no states, and belongs to one run. */
interface Grid {
    /** Each device's input and output before anything happens. */
    List<Rest> rest();

    /**
     * Takes the shape that it has from t on, under the events then in force.
     *
     * @return when it must be asked again even if no event starts or ends; infinite if never
     */
    double switchTo(double t, List<Event> active);

    /** Writes every plant's input and output, given their states. */
    void solve(double t, List<Plant> plants);

    @SuppressWarnings("ArrayRecordComponent")
    record Rest(double[] input, double[] output) {}
}
