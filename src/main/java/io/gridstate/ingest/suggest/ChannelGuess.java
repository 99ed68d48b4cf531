package io.gridstate.ingest.suggest;

import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.units.StatedUnit;
import io.gridstate.ingest.units.StatedUnit.Quantity;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses which column is which signal, from names, units and values. Names mislead, so it only ever suggests. */
final class ChannelGuess {
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    /** Such as {@code Va}, {@code UL1}, {@code Vab}, {@code IA2}, and the micro-PMU's {@code L1} and {@code C1}. */
    private static final Pattern PHASED = Pattern.compile("([vuilc])(?:l?([123])|(ab|bc|ca|[abc])[ng]?\\d?)");
    /** JSIS's types and openPDC's signal codes, such as {@code VPM} and {@code IPHA}. */
    private static final Pattern CODED = Pattern.compile("([vi])(?:ph?|1)(m|a)|([vui])(m|mag|ang|rms)");

    private static final Map<String, String> QUANTITIES = meanings(Map.of(
            "v",
            "v u vt volt volts voltage spannung tension",
            "i",
            "i it current amps strom courant",
            "p",
            "p pe pg mw kw active activepower wirkleistung",
            "q",
            "q qe qg mvar kvar reactive reactivepower blindleistung"));
    private static final Map<String, String> PARTS = meanings(Map.of(
            "_mag",
            "mag magn magnitude rms abs amplitude betrag",
            "_ang",
            "ang angle phi theta deg winkel",
            "_r",
            "r re real",
            "_i",
            "im imag imaginary"));
    private static final Set<String> STATUS_WORDS = Set.of("stat", "flags", "sflg", "statusword");
    private static final Set<String> OTHER_SEQUENCES =
            Set.of("neg", "negative", "zero", "ref", "setpoint", "freq", "frequency");

    private final Map<String, String> columnOf = new LinkedHashMap<>();
    private final Set<String> keys = new HashSet<>();
    private boolean several;
    /** Whether the record is too short to show a waveform by its swing, but is sampled like one. */
    private boolean isWaveform;

    private ChannelGuess() {}

    static Map<String, String> of(Recording recording, List<ColumnSummary> columns, ReadContext context) {
        ChannelGuess guess = new ChannelGuess();
        long[] nanos = recording.timeline().nanos();
        guess.isWaveform =
                recording.statesUnits() && nanos[nanos.length - 1] - nanos[0] < 20_000_000L && nanos.length > 2;
        columns.forEach(column -> guess.keys.add(Headers.key(column.name())));
        for (int k = 0; k < columns.size(); k++) {
            String signal = guess.signal(recording.channels().get(k), columns.get(k));
            if (signal != null
                    && guess.columnOf.putIfAbsent(signal, columns.get(k).name()) != null) {
                guess.several |= signal.startsWith("v") || signal.startsWith("i");
            }
        }
        guess.resolveNumberedPhases();

        Map<String, String> channels = new LinkedHashMap<>();
        guess.pick(IngestSettings.VOLTAGES, "voltage", channels, context);
        guess.pick(IngestSettings.CURRENTS, "current", channels, context);
        if (guess.columnOf.containsKey(IngestSettings.STAT)) {
            channels.put(IngestSettings.STAT, guess.columnOf.get(IngestSettings.STAT));
        }
        if (guess.several) {
            context.warn(
                    "several-candidates",
                    "The file holds several voltages or currents. The first of each is suggested; check that they are the device's own.");
        }
        return channels;
    }

    private void pick(List<List<String>> spellings, String what, Map<String, String> channels, ReadContext context) {
        // A relay may record waveforms and its own slower phasors side by side; the waveforms say more.
        Optional<List<String>> complete = spellings.stream()
                .filter(columnOf.keySet()::containsAll)
                .min(Comparator.comparing(spelling -> !spelling.contains("va") && !spelling.contains("ia")));
        complete.ifPresentOrElse(
                spelling ->
                        spelling.forEach(signal -> channels.put(signal, Objects.requireNonNull(columnOf.get(signal)))),
                () -> context.warn(
                        "no-suggestion", "No columns could be told to be the " + what + "; name them in `channels`."));
    }

    /** {@code V1} is phase A where there are also a {@code V2} and a {@code V3}, and else the positive sequence. */
    private void resolveNumberedPhases() {
        for (String signal : List.copyOf(columnOf.keySet())) {
            if (signal.matches("[vi][123].*")) {
                boolean phases = Stream.of("1", "2", "3")
                        .allMatch(n -> columnOf.containsKey(signal.charAt(0) + n + signal.substring(2)));
                if (phases || signal.charAt(1) == '1') {
                    String phase = phases ? String.valueOf("abc".charAt(signal.charAt(1) - '1')) : "";
                    columnOf.putIfAbsent(
                            signal.charAt(0) + phase + signal.substring(2),
                            Objects.requireNonNull(columnOf.get(signal)));
                }
            }
        }
    }

    private @Nullable String signal(Channel channel, ColumnSummary column) {
        List<String> words = words(channel.name());
        if (column.type() == ColumnSummary.Type.TEXT || column.median() == null) {
            return null;
        }
        if (column.type() == ColumnSummary.Type.STATUS || words.stream().anyMatch(STATUS_WORDS::contains)) {
            return column.type() != ColumnSummary.Type.STATUS || channel.name().equals(IngestSettings.STAT)
                    ? IngestSettings.STAT
                    : null;
        }
        Meaning meaning = new Meaning();
        // The later a hint, the more it counts.
        channel.aliases().forEach(alias -> meaning.read(words(alias), false));
        meaning.read(
                words,
                !words.isEmpty() && keys.contains(Headers.key(channel.name()).replaceFirst("([vi])a$", "$1m")));
        meaning.readPhaseField(channel.phase());
        meaning.read(StatedUnit.of(channel.unit()));
        if (meaning.quantity.isEmpty() || words.stream().anyMatch(OTHER_SEQUENCES::contains)) {
            return null;
        }
        if (meaning.quantity.equals("p") || meaning.quantity.equals("q")) {
            return words.stream().anyMatch(word -> word.matches("[123abc]|[pq][123abc]")) ? null : meaning.quantity;
        }
        boolean whole = column.type() == ColumnSummary.Type.COMPLEX
                || (meaning.part.isEmpty() && (column.alternates() || isWaveform));
        if (whole && meaning.phase.isEmpty() && column.type() != ColumnSummary.Type.COMPLEX) {
            return null;
        }
        return meaning.quantity + meaning.phase + (whole ? "" : meaning.part.isEmpty() ? "_mag" : meaning.part);
    }

    private static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(Headers.withoutUnit(name))
                .map(word -> word.toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static Map<String, String> meanings(Map<String, String> wordsByMeaning) {
        Map<String, String> meanings = new HashMap<>();
        wordsByMeaning.forEach((meaning, words) ->
                Pattern.compile(" ").splitAsStream(words).forEach(word -> meanings.put(word, meaning)));
        return Map.copyOf(meanings);
    }

    /** The three parts of a signal's name, as far as the hints have given them. */
    private static final class Meaning {
        String quantity = "";
        String phase = "";
        String part = "";

        /** @param besideMagnitude whether {@code VA} has a {@code VM} beside it, and so is an angle and not phase A */
        void read(List<String> words, boolean besideMagnitude) {
            for (int k = 0; k < words.size(); k++) {
                String word = words.get(k);
                Matcher coded = CODED.matcher(besideMagnitude && word.matches("[vi]a") ? word + "ng" : word);
                Matcher phased = PHASED.matcher(word);
                boolean afterQuantity = k > 0 && words.get(k - 1).matches("[vui]([abc]{0,2}|1)");
                if (afterQuantity && k == words.size() - 1 && (word.equals("i") || word.equals("im"))) {
                    part = "_i";
                } else if (coded.matches()) {
                    quantity = word.startsWith("i") ? "i" : "v";
                    phase = "";
                    part = Objects.requireNonNullElse(coded.group(2), coded.group(4))
                                    .startsWith("a")
                            ? "_ang"
                            : "_mag";
                } else if (phased.matches() && (phased.group(2) != null || "vui".contains(phased.group(1)))) {
                    boolean namesOnlyThePhase = word.startsWith("l") && !quantity.isEmpty() && k > 0;
                    quantity = namesOnlyThePhase ? quantity : "ic".contains(phased.group(1)) ? "i" : "v";
                    phase = Objects.requireNonNullElse(phased.group(2), phased.group(3));
                } else if (word.matches("[abc]|ab|bc|ca")) {
                    phase = word;
                } else if (word.matches("3?[vui][0nxg4]")) {
                    phase = "n";
                } else {
                    quantity = QUANTITIES.getOrDefault(word, quantity);
                    part = PARTS.getOrDefault(word, part);
                }
            }
        }

        /** A phase, or in the phasor schema a phase and a part: {@code Am}, {@code Pa}. */
        void readPhaseField(String field) {
            if (field.matches("[ABCP+][mari]")) {
                phase = "ABC".contains(field.substring(0, 1))
                        ? field.substring(0, 1).toLowerCase(Locale.ROOT)
                        : "";
                part = Map.of('m', "_mag", 'a', "_ang", 'r', "_r").getOrDefault(field.charAt(1), "_i");
            } else if (field.matches("(?i)[abcngx]|ab|bc|ca|[nz0-][mari]")) {
                phase = field.toLowerCase(Locale.ROOT);
            }
        }

        void read(@Nullable StatedUnit unit) {
            Quantity stated = unit == null ? Quantity.PER_UNIT : unit.quantity();
            if (stated == Quantity.ANGLE) {
                part = "_ang";
            } else if (stated == Quantity.VOLTAGE || stated == Quantity.CURRENT) {
                quantity = stated == Quantity.VOLTAGE ? "v" : "i";
            }
        }
    }
}
