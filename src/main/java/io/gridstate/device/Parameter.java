package io.gridstate.device;

/**
 * A constant or a set point of a device type, and the key to its value in a {@link Context}.
 *
 * @param defaultValue NaN for a set point that has no default and comes from the first measurements
 * @param min the lowest value allowed, inclusive
 * @param max the highest value allowed, inclusive
 * @param index its place in {@link DeviceSchema#parameters()}
 */
public record Parameter(
        String name, String unit, String meaning, double defaultValue, double min, double max, Kind kind, int index) {

    public enum Kind {
        CONSTANT,
        /** An order that the device follows, and that may change from frame to frame. */
        SET_POINT,
        /** A set point whose effect the terminals cannot tell from another's, so that it is never tracked. */
        REDUNDANT_SET_POINT
    }

    public boolean isSetPoint() {
        return kind != Kind.CONSTANT;
    }

    public boolean allows(double value) {
        return value >= min && value <= max;
    }
}
