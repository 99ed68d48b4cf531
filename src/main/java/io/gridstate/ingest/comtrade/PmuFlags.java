package io.gridstate.ingest.comtrade;

import io.gridstate.ingest.comtrade.ComtradeConfig.Status;
import io.gridstate.ingest.recording.IngestSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts together the status words that the phasor schema spreads over a PMU's status channels. */
final class PmuFlags {
    /** Writers differ in the names, which follow the PMU's own. */
    private static final Pattern NAME = Pattern.compile(
            "(?i)(.*?)(?:(DTVLD|DATA[_ ]?INVALID)|(?:PMU[_ ]?|(?<![a-z]))(?:(ERR(?:OR)?)|((?:TIME[_ ]?|T)?SYNCH?)))");

    private static final List<String> PHASES = List.of("SF", "SE", "SD");
    private static final int HIGHEST_BIT = 0x8000;

    /** @param bit 0 for the highest */
    private record Flag(int channel, int bit) {}

    private PmuFlags() {}

    /** For each PMU, by the name of its word: {@code stat} for the only one, and among several with the PMU's name before it. */
    static Map<String, Supplier<double[]>> words(List<Status> statuses, ComtradeData data) {
        Map<String, List<Flag>> byPmu = new LinkedHashMap<>();
        for (int k = 0; k < statuses.size(); k++) {
            Status status = statuses.get(k);
            Matcher name = NAME.matcher(status.name());
            boolean named = name.matches();
            int bit =
                    !named ? PHASES.indexOf(status.phase()) : name.group(2) != null ? 0 : name.group(3) != null ? 1 : 2;
            if (bit >= 0) {
                String pmu = named ? name.group(1) : status.name().replaceFirst("[^_: ]*$", "");
                byPmu.computeIfAbsent(pmu.replaceFirst("(?i)[_: ]*(PMU)?[_: ]*$", ""), absent -> new ArrayList<>())
                        .add(new Flag(k, bit));
            }
        }
        // A relay's `SYNC` is its synchronism check; only the flag for valid data shows a PMU.
        byPmu.values()
                .removeIf(
                        flags -> flags.stream().filter(flag -> flag.bit() == 0).count() != 1);
        Map<String, Supplier<double[]>> words = new LinkedHashMap<>();
        byPmu.forEach((pmu, flags) -> words.put(
                byPmu.size() == 1 ? IngestSettings.STAT : pmu + ":" + IngestSettings.STAT, () -> word(flags, data)));
        return words;
    }

    private static double[] word(List<Flag> flags, ComtradeData data) {
        double[] words = new double[data.size()];
        for (Flag flag : flags) {
            double[] set = data.status().apply(flag.channel());
            Arrays.setAll(words, sample -> (int) words[sample] | (set[sample] == 0 ? 0 : HIGHEST_BIT >> flag.bit()));
        }
        return words;
    }
}
