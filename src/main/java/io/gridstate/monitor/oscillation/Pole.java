package io.gridstate.monitor.oscillation;

/** The signal exp(growth·k)·cos(turn·k + φ) over the frames k. With no turn it is a plain exponential. */
record Pole(double growth, double turn) {
    boolean swings() {
        return turn != 0;
    }

    double hz(double step) {
        return turn / (2 * Math.PI * step);
    }

    double dampingRatio() {
        return -growth / Math.hypot(growth, turn);
    }
}
