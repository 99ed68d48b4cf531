package io.gridstate.monitor.sample;

import io.gridstate.ingest.time.Timestamp;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Saves fields or restores them, so that a class lists its memory once: {@code x = archive.number("x", x)}. The names
 * are part of the snapshot format. A name that a snapshot lacks leaves its field as new, so later releases may add some.
 */
public final class Archive {
    private final boolean reading;
    private final String prefix;
    private final Map<String, double[]> numbers;
    private final Map<String, Timestamp> times;

    private Archive(boolean reading, String prefix, Map<String, double[]> numbers, Map<String, Timestamp> times) {
        this.reading = reading;
        this.prefix = prefix;
        this.numbers = numbers;
        this.times = times;
    }

    /** Fills the two maps. */
    public static Archive writing(Map<String, double[]> numbers, Map<String, Timestamp> times) {
        return new Archive(false, "", numbers, times);
    }

    public static Archive reading(Map<String, double[]> numbers, Map<String, Timestamp> times) {
        return new Archive(true, "", numbers, times);
    }

    public Archive part(String name) {
        return new Archive(reading, prefix + name + ".", numbers, times);
    }

    /** Restores in place. */
    public double[] numbers(String name, double... values) {
        if (!reading) {
            numbers.put(prefix + name, values.clone());
            return values;
        }
        double[] stored = numbers.getOrDefault(prefix + name, values);
        if (stored == null
                || stored.length != values.length
                || !Arrays.stream(stored).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException(
                    "the monitor's `%s%s` must hold %s finite numbers".formatted(prefix, name, values.length));
        }
        System.arraycopy(stored, 0, values, 0, values.length);
        return values;
    }

    public double number(String name, double value) {
        return numbers(name, value)[0];
    }

    public int count(String name, int value) {
        return index(name, value, Integer.MAX_VALUE);
    }

    /** From 0 to {@code last}. */
    public int index(String name, int value, int last) {
        double stored = number(name, value);
        if (stored < 0 || stored > last) {
            throw new IllegalArgumentException(
                    "the monitor's `%s%s` must lie between 0 and %s".formatted(prefix, name, last));
        }
        return (int) stored;
    }

    public boolean flag(String name, boolean value) {
        return number(name, value ? 1 : 0) != 0;
    }

    public @Nullable Timestamp time(String name, @Nullable Timestamp value) {
        if (reading) {
            return times.get(prefix + name);
        }
        if (value != null) {
            times.put(prefix + name, value);
        }
        return value;
    }
}
