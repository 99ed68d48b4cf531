package io.gridstate.monitor.oscillation;

import static java.util.stream.Collectors.joining;

import io.gridstate.monitor.oscillation.SourceSearch.Device;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a search comes to. To name a device and to clear them all each need evidence, and what has neither is left open.
 *
 * @param source null unless the verdict is that it was found
 * @param reason the grounds, and what to do next
 */
public record Finding(Verdict verdict, @Nullable String source, String reason) {
    public enum Verdict {
        SOURCE_FOUND,
        OUTSIDE_THESE_DEVICES,
        CANNOT_TELL;

        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Of two devices that both seem to force, one is singled out if it leads by this much: odds of 20 to 1. */
    private static final double LEAD = 3;

    static Finding cannotTell(String reason) {
        return new Finding(Verdict.CANNOT_TELL, null, reason);
    }

    /**
     * @param ranked the likeliest source first
     * @param unseen the devices whose records could not show the oscillation
     * @param rated whether the swings were compared in MW, and not in per unit
     */
    static Finding of(List<Device> ranked, Map<String, Suspect> suspects, List<String> unseen, boolean rated) {
        List<Device> forcing = ranked.stream()
                .filter(device -> device.score() > Suspect.FORCES)
                .toList();
        if (forcing.size() > 1 && forcing.get(0).score() - forcing.get(1).score() < LEAD) {
            return cannotTell(
                    "Each of %s seems to force the oscillation. There may be several sources, or one plant in several sessions."
                            .formatted(listed(forcing.stream().map(Device::name))));
        }
        if (!forcing.isEmpty()) {
            String name = forcing.get(0).name();
            return new Finding(
                    Verdict.SOURCE_FOUND,
                    name,
                    "The swing of `%s` is better explained by a forcing of its own than as an answer to the grid."
                            .formatted(name));
        }
        if (suspects.values().stream().noneMatch(Suspect::swings)) {
            return cannotTell(
                    "No swing at this frequency stands out of the noise. Set `from` and `to` about the oscillation.");
        }
        String doubtful = listed(ranked.stream()
                .filter(device -> device.score() > Suspect.CLEARED)
                .map(Device::name));
        if (!doubtful.isEmpty()) {
            return cannotTell(
                    ("Some of the evidence points to %s, but a regulator or a wrong parameter could account for it."
                                    + " Add the sessions of the plants nearby, and give each its parameters and `transformer`.")
                            .formatted(doubtful));
        }
        return allCleared(ranked, suspects, unseen, rated);
    }

    /** No evidence against a device clears it only if there could have been some. */
    private static Finding allCleared(
            List<Device> ranked, Map<String, Suspect> suspects, List<String> unseen, boolean rated) {
        double largest = suspects.values().stream()
                .filter(Suspect::swings)
                .mapToDouble(Suspect::powerSwing)
                .max()
                .orElseThrow();
        String unjudged = listed(Stream.of(
                        unseen.stream(),
                        ranked.stream()
                                .filter(device -> device.forcing() == null)
                                .map(Device::name),
                        suspects.entrySet().stream()
                                .filter(e -> e.getValue().hiddenSwing() > largest)
                                .map(Map.Entry::getKey))
                .flatMap(names -> names));
        if (!unjudged.isEmpty()) {
            return cannotTell(
                    ("No source was found, but %s could not be judged: a record is too short or too noisy, covers"
                                    + " another time, or has a power at which its model cannot rest.")
                            .formatted(unjudged));
        }
        String dwarfed = listed(suspects.entrySet().stream()
                .filter(e -> !rated && e.getValue().score(List.of()) > Suspect.FORCES)
                .map(Map.Entry::getKey));
        if (!dwarfed.isEmpty()) {
            return cannotTell(
                    "The swing of %s is small in per unit, but may be a large plant's forcing. Give every session its `base.mva`."
                            .formatted(dwarfed));
        }
        return new Finding(
                Verdict.OUTSIDE_THESE_DEVICES,
                null,
                "Each of these devices only answers the grid, or swings too little to drive the others. Look at other plants and at loads.");
    }

    private static String listed(Stream<String> names) {
        return names.distinct().map(name -> "`" + name + "`").collect(joining(", "));
    }
}
