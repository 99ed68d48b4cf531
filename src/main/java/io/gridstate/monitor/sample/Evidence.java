package io.gridstate.monitor.sample;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** The figures behind an event, in the order given. A figure that is not finite is left out. */
public final class Evidence {
    private final Map<String, Double> figures = new LinkedHashMap<>();

    public Evidence with(String name, double value) {
        if (Double.isFinite(value)) {
            figures.put(
                    name, value == Math.rint(value) ? value : rounded(value, 5).doubleValue());
        }
        return this;
    }

    public Map<String, Double> toMap() {
        return Collections.unmodifiableMap(figures);
    }

    /** A number as it should stand in a sentence. */
    public static String text(double value) {
        return Double.isFinite(value) ? rounded(value, 3).stripTrailingZeros().toPlainString() : "unknown";
    }

    private static BigDecimal rounded(double value, int digits) {
        return BigDecimal.valueOf(value).round(new MathContext(digits));
    }
}
