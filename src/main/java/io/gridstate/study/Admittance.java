package io.gridstate.study;

import io.gridstate.study.GridCase.Branch;
import io.gridstate.study.GridCase.Bus;
import io.gridstate.study.GridCase.Site;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;

/** The bus admittance matrix with the loads in it, in real form: each bus has a row for the real and imaginary part. */
final class Admittance {
    private final GridCase grid;
    private final RealMatrix y;

    /** Under the given events, and with each bus's load off its value by the relative amount in {@code loadNoise}. */
    Admittance(GridCase grid, List<Event> active, double[] loadNoise) {
        this.grid = grid;
        int buses = grid.buses().size();
        y = new Array2DRowRealMatrix(2 * buses, 2 * buses);
        for (int number = 1; number <= buses; number++) {
            Bus bus = grid.bus(number);
            add(number, number, bus.admittance(bus.loadMw(), bus.loadMvar()).multiply(1 + loadNoise[number - 1]));
        }
        grid.branches().stream().filter(branch -> !isOpen(branch, active)).forEach(this::add);
        for (Event event : active) {
            if (event instanceof Event.Fault fault) {
                add(fault.bus(), fault.bus(), new Complex(fault.r(), fault.x()).reciprocal());
            } else if (event instanceof Event.LoadStep step) {
                add(step.bus(), step.bus(), grid.bus(step.bus()).admittance(step.mw(), step.mvar()));
            }
        }
    }

    static boolean isOpen(Branch branch, List<Event> active) {
        return active.stream().anyMatch(e -> e instanceof Event.LineTrip trip && branch.joins(trip.from(), trip.to()));
    }

    /** The currents that the power flow's voltages draw from the devices, each on its own rating. */
    double[] deviceCurrents() {
        double[] voltages = new double[y.getRowDimension()];
        for (int b = 0; b < grid.buses().size(); b++) {
            voltages[2 * b] = grid.buses().get(b).voltage().getReal();
            voltages[2 * b + 1] = grid.buses().get(b).voltage().getImaginary();
        }
        double[] injections = y.operate(voltages);
        double[] currents = new double[2 * grid.sites().size()];
        for (int i = 0; i < currents.length; i++) {
            currents[i] = injections[row(i)] / rating(i);
        }
        return currents;
    }

    /** Kron's reduction: Z with V = Z·I at the devices' terminals, each current on its device's rating. */
    RealMatrix terminalImpedance() {
        int size = 2 * grid.sites().size();
        RealMatrix injections = new Array2DRowRealMatrix(y.getRowDimension(), size);
        for (int j = 0; j < size; j++) {
            injections.setEntry(row(j), j, rating(j));
        }
        RealMatrix voltages = new LUDecomposition(y).getSolver().solve(injections);
        RealMatrix z = new Array2DRowRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            z.setRow(i, voltages.getRow(row(i)));
        }
        return z;
    }

    private int row(int terminalRow) {
        return 2 * (site(terminalRow).bus() - 1) + terminalRow % 2;
    }

    private double rating(int terminalRow) {
        return site(terminalRow).mva() / GridCase.BASE_MVA;
    }

    private Site site(int terminalRow) {
        return grid.sites().get(terminalRow / 2);
    }

    private void add(Branch branch) {
        Complex series = branch.impedance().reciprocal();
        Complex end = series.add(new Complex(0, branch.charging() / 2));
        add(branch.from(), branch.from(), end.divide(branch.tap() * branch.tap()));
        add(branch.to(), branch.to(), end);
        add(branch.from(), branch.to(), series.divide(-branch.tap()));
        add(branch.to(), branch.from(), series.divide(-branch.tap()));
    }

    private void add(int rowBus, int columnBus, Complex value) {
        int i = 2 * (rowBus - 1);
        int j = 2 * (columnBus - 1);
        y.addToEntry(i, j, value.getReal());
        y.addToEntry(i, j + 1, -value.getImaginary());
        y.addToEntry(i + 1, j, value.getImaginary());
        y.addToEntry(i + 1, j + 1, value.getReal());
    }
}
