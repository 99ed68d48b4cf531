package io.gridstate.monitor;

import io.gridstate.study.Run;
import io.gridstate.study.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The 39-bus system as the monitoring studies use it: 30 frames a second, with every load wandering by 1 %. */
public final class Grids {
    public static final double RATE = 30;
    public static final List<String> DEVICES =
            IntStream.rangeClosed(1, 10).mapToObj(k -> "G" + k).toList();

    private static final Scenario PLAIN = Scenario.ieee39();

    private Grids() {}

    /** G1 is an `sm` for even seeds and a `genrou` for odd ones. */
    public static Scenario ambient(long seed) {
        return (seed % 2 == 0 ? PLAIN : PLAIN.withDevice("G1", new SteeredMachine(), Map.of()))
                .withLoadNoise(0.01, seed);
    }

    public static Run run(Scenario scenario, double seconds) {
        return scenario.run(Scenario.frames(0, RATE, seconds));
    }

    /** Neighbouring seeds give unrelated streams. */
    public static Random random(long seed, String purpose) {
        return new Random(new SplittableRandom(seed * 1009 + purpose.hashCode()).nextLong());
    }

    static <T> T pick(Random random, List<T> options) {
        return options.get(random.nextInt(options.size()));
    }

    /** The network bus behind a device's transformer. */
    static int busNear(String device) {
        return new int[] {39, 6, 10, 19, 20, 22, 23, 25, 29, 2}[DEVICES.indexOf(device)];
    }
}
