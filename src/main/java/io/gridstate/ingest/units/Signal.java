package io.gridstate.ingest.units;

/** A value that a frame may carry, with the finite range in which it is accepted. */
public record Signal(String name, String unit, double min, double max) {
    /** A missing value is allowed. */
    public boolean allows(double value) {
        return !(value < min || value > max);
    }
}
