package io.gridstate.study;

import io.gridstate.linalg.LinearSolver;
import io.gridstate.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;

/**
 * An algebraic network, reduced to V = Z·I at the devices' terminals. An inverter's current is one of its states. A
 * machine's is I₀ + Y·V, so the machines' voltages are solved for first.
 */
final class Network implements Grid {
    private final GridCase grid;
    private final LoadNoise noise;
    private final int size;
    private final double[] current;
    private final double[] voltage;
    private final Matrix z;
    private final Matrix zBefore;
    private final Matrix zAfter;

    // The events and the loads that zAfter stands for.
    private List<Event> lastActive = List.of();
    private double[] lastAfter = {};

    // For the machines: their places among the plants, their Y, and the equations for their voltages.
    private int[] machines = {};
    private double[][] slopes = {};
    private Matrix coupling = new Matrix(1, 1);
    private double[] machineVoltage = {};

    Network(GridCase grid, LoadNoise noise) {
        this.grid = grid;
        this.noise = noise;
        size = 2 * grid.sites().size();
        current = new double[size];
        voltage = new double[size];
        z = new Matrix(size, size);
        zBefore = new Matrix(size, size);
        zAfter = new Matrix(size, size);
    }

    /** The voltages are those of the reduced network, so that the rounding in the case's figures starts no transient. */
    @Override
    public List<Rest> rest() {
        double[] quiet = new double[grid.buses().size()];
        double[] i = new Admittance(grid, List.of(), quiet).deviceCurrents();
        double[] v = new double[size];
        transposedImpedance(0, List.of(), quiet).addWeightedRowsTo(v, i);
        return IntStream.range(0, size / 2)
                .mapToObj(
                        d -> new Rest(Arrays.copyOfRange(v, 2 * d, 2 * d + 2), Arrays.copyOfRange(i, 2 * d, 2 * d + 2)))
                .toList();
    }

    @Override
    public double switchTo(double t, List<Event> active) {
        noise.advanceTo(t);
        boolean onlyTheKnotIsNew =
                noise.isOn() && active.equals(lastActive) && Arrays.equals(noise.before(), lastAfter);
        zBefore.set(onlyTheKnotIsNew ? zAfter : transposedImpedance(t, active, noise.before()));
        z.set(zBefore);
        if (noise.isOn()) {
            lastActive = active;
            lastAfter = noise.after();
            zAfter.set(transposedImpedance(t, active, noise.after()));
        }
        return noise.end();
    }

    @Override
    public void solve(double t, List<Plant> plants) {
        if (noise.isOn()) {
            z.setScaled(1 - noise.progress(t), zBefore);
            z.add(noise.progress(t), zAfter);
        }
        int count = 0;
        for (int d = 0; d < plants.size(); d++) {
            Plant plant = plants.get(d);
            Arrays.fill(plant.u, 0);
            plant.output();
            current[2 * d] = plant.z[0];
            current[2 * d + 1] = plant.z[1];
            count += plant.isMachine() ? 1 : 0;
        }
        Arrays.fill(voltage, 0);
        z.addWeightedRowsTo(voltage, current);
        if (count != machines.length) {
            findMachines(plants);
        }
        if (count > 0) {
            solveMachines(t, plants);
        }
        for (int d = 0; d < plants.size(); d++) {
            Plant plant = plants.get(d);
            plant.u[0] = voltage[2 * d];
            plant.u[1] = voltage[2 * d + 1];
            plant.z[0] = current[2 * d];
            plant.z[1] = current[2 * d + 1];
        }
    }

    private void findMachines(List<Plant> plants) {
        machines = IntStream.range(0, plants.size())
                .filter(d -> plants.get(d).isMachine())
                .toArray();
        slopes = new double[2 * machines.length][2];
        coupling = new Matrix(2 * machines.length, 2 * machines.length);
        machineVoltage = new double[2 * machines.length];
    }

    /** Solves (1 − Z·Y)·V = Z·I₀ at the machines, and adds the currents Y·V to the solution. */
    private void solveMachines(double t, List<Plant> plants) {
        for (int j = 0; j < slopes.length; j++) {
            int first = 2 * machines[j / 2];
            Plant plant = plants.get(machines[j / 2]);
            plant.u[j % 2] = 1;
            plant.output();
            plant.u[j % 2] = 0;
            slopes[j][0] = plant.z[0] - current[first];
            slopes[j][1] = plant.z[1] - current[first + 1];
            for (int i = 0; i < slopes.length; i++) {
                int row = 2 * machines[i / 2] + i % 2;
                double drop = z.get(first, row) * slopes[j][0] + z.get(first + 1, row) * slopes[j][1];
                coupling.set(i, j, (i == j ? 1 : 0) - drop);
            }
            machineVoltage[j] = voltage[first + j % 2];
        }
        if (!LinearSolver.solve(coupling, machineVoltage)) {
            throw new SimulationException(t, "the network's equations have no solution");
        }
        for (int j = 0; j < slopes.length; j++) {
            for (int part = 0; part < 2; part++) {
                int source = 2 * machines[j / 2] + part;
                double added = slopes[j][part] * machineVoltage[j];
                current[source] += added;
                for (int row = 0; row < size; row++) {
                    voltage[row] += z.get(source, row) * added;
                }
            }
        }
    }

    /** Zᵀ, since the fast product is a weighted sum of rows. */
    private Matrix transposedImpedance(double t, List<Event> active, double[] loadNoise) {
        try {
            return Matrix.of(new Admittance(grid, active, loadNoise)
                    .terminalImpedance()
                    .transpose()
                    .getData());
        } catch (MathIllegalArgumentException singular) {
            throw new SimulationException(t, "the network's equations have no solution");
        }
    }
}
