package io.gridstate.ingest.suggest;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the words of a channel's name can mean, in the spellings of relays, historians and simulators. */
final class Vocabulary {
    /** The phase of the positive sequence. */
    static final String POSITIVE = "+";
    /** The phase of what is no terminal quantity: a neutral, or another sequence. */
    static final String OTHER = "n";
    /** The part of what is in volts, amperes or per unit. */
    static final String NO_ANGLE = "!";

    static final String ANGLE = "_ang";
    static final String MAGNITUDE = "_mag";

    /**
     * Each is empty where it is not said.
     *
     * @param quantity {@code v}, {@code i}, {@code p} or {@code q}
     * @param phase such as {@code a} or {@code bc}; a digit may be a phase, a sequence or a bus
     * @param part as a signal's name ends
     */
    record Meaning(String quantity, String phase, String part) {
        static final Meaning NONE = new Meaning("", "", "");

        static Meaning ofQuantity(String quantity) {
            return new Meaning(quantity, "", "");
        }

        static Meaning ofPhase(String phase) {
            return new Meaning("", phase, "");
        }

        static Meaning ofPart(String part) {
            return new Meaning("", "", part);
        }

        /** Null if the two contradict each other. */
        @Nullable
        Meaning and(Meaning other) {
            String both = either(quantity, other.quantity);
            String phases = (phase + other.phase).matches("1\\+|\\+1") ? POSITIVE : either(phase, other.phase);
            String parts = (part + other.part).contains(ANGLE)
                            || part.equals(other.part)
                            || part.isEmpty()
                            || other.part.isEmpty()
                    ? either(part, other.part)
                    : either(part.replace(NO_ANGLE, ""), other.part.replace(NO_ANGLE, ""));
            return both == null || phases == null || parts == null ? null : new Meaning(both, phases, parts);
        }

        private static @Nullable String either(String one, String other) {
            return one.isEmpty() ? other : other.isEmpty() || one.equals(other) ? one : null;
        }
    }

    /**
     * @param weight how unlikely the word is to be a mere label: {@code U3} may well be unit 3, but {@code VM} is none
     */
    record Word(List<Meaning> meanings, int weight) {}

    static final int WEAK = 1;
    static final int STRONG = 2;

    private static final Map<String, String> QUANTITIES = byWord(
            Map.of(
                    "v",
                            "v u vt ut et vol volt volts voltage voltages spannung tension tensión tensão etrm eterm vterm vbus vabc uabc",
                    "i", "i it cur curr current currents amp amps strom courant corriente corrente iterm iabc",
                    "p",
                            "p pe pg pt pgen pelec pel powr psum ptot ptotal pout mw kw watts active activepower realpower wirkleistung",
                    "q",
                            "q qe qg qt qgen qelec qel var vars qsum qtot qtotal qout mvar mvr kvar reactive reactivepower blindleistung"));
    private static final Map<String, String> PARTS = byWord(Map.of(
            MAGNITUDE,
            "mag magn magnitude rms abs ampl amplitude betrag modulus",
            ANGLE,
            "ang angl angle angles arg phi theta deg rad winkel phaseangle",
            "_r",
            "re real",
            "_i",
            "im imag imaginary"));
    /** As they follow the quantity within one word. */
    private static final Map<String, String> SHORT_PARTS =
            byWord(Map.of(MAGNITUDE, "m pu", ANGLE, "a ph phase", "_r", "r", "_i", "i"));

    private static final Map<String, String> PHASES = byWord(Map.of(
            "a",
            "a l1 pha",
            "b",
            "b l2 phb",
            "c",
            "c l3 phc",
            "ab",
            "ab l12 l1l2",
            "bc",
            "bc l23 l2l3",
            "ca",
            "ca l31 l3l1",
            POSITIVE,
            "+ pos positive ps",
            OTHER,
            "neg negative zero neutral residual"));
    /** R, S and T, or red, yellow and blue. These letters mean much else too. */
    private static final Map<String, String> OLD_PHASES =
            byWord(Map.of("a", "r", "b", "s y", "c", "t b", "ab", "rs ry 12", "bc", "st yb 23", "ca", "tr br 31"));

    private static final Map<String, String> NUMBERED = byWord(Map.of("1", "1", "2", "2", "3", "3", OTHER, "0"));
    private static final Map<String, String> OTHER_PHASES = byWord(Map.of(POSITIVE, "p", OTHER, "n g e x -"));

    /** A part, the quantity, and the rest, as in PowerFactory's {@code phiu1}. */
    private static final Pattern COMPOUND = Pattern.compile("(phi|theta|ang|arg|abs|mag|re|im)?([vui])(.*)");
    /** After a phase: to neutral or earth, SEL's terminal, and that it is a phasor; then a part and a number. */
    private static final Pattern AFTER_PHASE =
            Pattern.compile("(?:[nge]|[lstuwxyz])??(?:pm|ph)??(%s)?\\d{0,2}".formatted(partWords()));

    private static final Pattern AFTER_QUANTITY =
            Pattern.compile("(?:l|ll|ln)|(?:ph)?(%s)\\d{0,4}|\\d{2,6}|[4-9]".formatted(partWords()));

    private Vocabulary() {}

    /**
     * @param word in lower case
     * @param followsMeaning whether the word before it means something, so that a number may be a phase
     */
    static Word of(String word, boolean followsMeaning) {
        Set<Meaning> sure = new LinkedHashSet<>();
        Set<Meaning> possible = new LinkedHashSet<>();
        add(sure, QUANTITIES.get(word), Meaning::ofQuantity);
        add(sure, PARTS.get(word), Meaning::ofPart);
        // A lone phase is as often the name of a unit or a line.
        add(word.length() > 2 ? sure : possible, PHASES.get(word), Meaning::ofPhase);
        add(possible, word.matches("\\d+") && !followsMeaning ? null : OLD_PHASES.get(word), Meaning::ofPhase);
        if (followsMeaning) {
            add(possible, NUMBERED.get(word), Meaning::ofPhase);
            add(
                    possible,
                    word.matches("[mri]|pu") ? SHORT_PARTS.get(word) : null,
                    part -> Meaning.ofPart(word.equals("pu") ? NO_ANGLE : part));
        }
        if (word.matches("[lc][123]")) { // The micro-PMU's voltages and currents.
            possible.add(new Meaning(
                    word.startsWith("l") ? "v" : "i",
                    "abc".substring(word.charAt(1) - '1').substring(0, 1),
                    ""));
        }
        add(possible, word.equals("kv") ? "v" : word.equals("ka") ? "i" : null, Meaning::ofQuantity);
        addCompounds(word, sure, possible);
        return new Word(Stream.concat(sure.stream(), possible.stream()).toList(), sure.isEmpty() ? WEAK : STRONG);
    }

    /** COMTRADE's field: a phase, or in the phasor schema a phase and a part, such as {@code Am} and {@code Pa}. */
    static Word ofPhaseField(String field) {
        String word = field.toLowerCase(Locale.ROOT);
        boolean hasPart = field.matches("[ABCNPZ+0-][mari]|P[MA]|p[ma]");
        String letters = hasPart
                ? word.substring(0, 1).replace('z', 'n')
                : word.replaceFirst("(?<=^[abc]|\\d)-?[nge]$", "").replace("-l", "l");
        String part = hasPart ? SHORT_PARTS.getOrDefault(word.substring(1), "") : "";
        return new Word(
                Stream.of(PHASES, OLD_PHASES, NUMBERED, OTHER_PHASES)
                        .map(phases -> phases.get(letters))
                        .filter(Objects::nonNull)
                        .map(phase -> new Meaning("", phase, part))
                        .toList(),
                hasPart ? 2 * STRONG : letters.matches("\\d") ? WEAK : STRONG);
    }

    /** Such as {@code VM}, {@code UL12}, {@code IAW} and {@code V1LPMA}, in each way that it can be taken apart. */
    private static void addCompounds(String word, Set<Meaning> sure, Set<Meaning> possible) {
        Matcher compound = COMPOUND.matcher(word);
        if (!compound.matches()) {
            return;
        }
        Meaning start = new Meaning(compound.group(2).equals("i") ? "i" : "v", "", part(compound.group(1)));
        String rest = compound.group(3);
        Matcher alone = AFTER_QUANTITY.matcher(rest);
        if (rest.isEmpty()) {
            sure.add(start);
        } else if (alone.matches() && !OLD_PHASES.containsKey(rest.matches("\\d+") ? rest : "")) {
            addBoth(rest.matches("\\d+") ? possible : sure, start, Meaning.ofPart(part(alone.group(1))));
        }
        for (int length = 1; length <= Math.min(rest.length(), 4); length++) {
            String letters = rest.substring(0, length);
            String tail = rest.substring(length);
            Matcher after = AFTER_PHASE.matcher(tail);
            if (!after.matches()
                    || tail.matches("l\\d")
                    || (tail.matches("\\d+") && !letters.matches("[abcrst]|ab|bc|ca|n"))) {
                continue;
            }
            String part = part(after.group(1));
            for (Map<String, String> phases : List.of(PHASES, OLD_PHASES, NUMBERED, OTHER_PHASES)) {
                String phase = phases.get(letters);
                if (phase != null) {
                    boolean isSure = phases.equals(PHASES) || !(part + start.part()).isEmpty();
                    addBoth(
                            isSure && !phases.equals(OLD_PHASES) ? sure : possible,
                            start,
                            new Meaning("", phase, part));
                }
            }
        }
    }

    private static String part(@Nullable String word) {
        return word == null ? "" : PARTS.getOrDefault(word, SHORT_PARTS.getOrDefault(word, ""));
    }

    private static String partWords() {
        return Stream.concat(PARTS.keySet().stream(), SHORT_PARTS.keySet().stream())
                .sorted()
                .collect(Collectors.joining("|"));
    }

    private static void add(Set<Meaning> meanings, @Nullable String found, Function<String, Meaning> as) {
        if (found != null) {
            meanings.add(as.apply(found));
        }
    }

    private static void addBoth(Set<Meaning> meanings, Meaning one, Meaning other) {
        Meaning both = one.and(other);
        if (both != null) {
            meanings.add(both);
        }
    }

    private static Map<String, String> byWord(Map<String, String> wordsByMeaning) {
        Map<String, String> meanings = new HashMap<>();
        wordsByMeaning.forEach((meaning, words) ->
                Pattern.compile(" ").splitAsStream(words).forEach(word -> meanings.put(word, meaning)));
        return Map.copyOf(meanings);
    }
}
