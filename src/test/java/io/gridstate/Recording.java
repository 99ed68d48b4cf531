package io.gridstate;

import java.util.Arrays;
import java.util.Random;

/** An endless stream of a device at a steady load, at 60 frames a second with the paper's 0.01 pu of noise. */
public final class Recording {
    public static final int RATE = 60;

    private static final double[] OPERATING_POINT = {1.02, 0.07, 0.81, 0.03};

    /** The noise repeats after so many frames. */
    private static final int PERIOD = 10_007;

    private final double[][] values = new double[PERIOD][];
    private final String[] texts = new String[PERIOD];

    public Recording(long seed) {
        Random random = new Random(seed);
        for (int k = 0; k < PERIOD; k++) {
            double[] v = Arrays.stream(OPERATING_POINT)
                    .map(x -> Math.rint(1e6 * (x + 0.01 * random.nextGaussian())) / 1e6)
                    .toArray();
            values[k] = v;
            texts[k] = ",\"v_r\":" + v[0] + ",\"v_i\":" + v[1] + ",\"i_r\":" + v[2] + ",\"i_i\":" + v[3] + "}";
        }
    }

    /** The voltage, then the current. */
    public double[] values(int frame) {
        return values[frame % PERIOD];
    }

    public String batch(int from, int to) {
        return append(new StringBuilder("{\"frames\":"), from, to, 0)
                .append('}')
                .toString();
    }

    /** The body of an estimation of the first frames. */
    public String whole(String session, int frames) {
        return "{\"session\":" + session + "," + batch(0, frames).substring(1);
    }

    /** Appends a JSON array of frames. Each device has other noise. */
    public StringBuilder append(StringBuilder json, int from, int to, int device) {
        json.append('[');
        for (int k = from; k < to; k++) {
            long nanos = Math.round(1e9 * k / RATE);
            json.append(k == from ? "{\"t\":" : ",{\"t\":")
                    .append(nanos / 1_000_000_000)
                    .append('.')
                    .append(Long.toString(1_000_000_000 + nanos % 1_000_000_000), 1, 10)
                    .append(texts[(k + 101 * device) % PERIOD]);
        }
        return json.append(']');
    }
}
