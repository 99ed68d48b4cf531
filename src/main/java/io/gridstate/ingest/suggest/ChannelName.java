package io.gridstate.ingest.suggest;

import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.suggest.Vocabulary.Meaning;
import io.gridstate.ingest.suggest.Vocabulary.Word;
import io.gridstate.ingest.units.StatedUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The signals that one channel's headers, unit and phase allow. One name often allows several ({@code VA} is phase A or
 * an angle, {@code IR} phase R or a real part), and only the other columns can tell. So each word is taken in each of
 * its meanings, and as a mere label at the price of its weight; the readings that cost least remain.
 */
final class ChannelName {
    /** The doubt of a reading that serves only where there is no other. */
    static final int LAST_RESORT = 3;

    /** Why a reading may mislead. */
    enum Caveat {
        NONE,
        /** Its phase is a number, which may as well be a bus's or a sequence's. */
        NUMBERED,
        /** It takes one phase for the whole. */
        ONE_PHASE,
        /** The name does not say that it is the terminal's, or says that it is not. */
        UNNAMED
    }

    /** @param doubt 0 for the likeliest readings of its name */
    record Reading(String signal, int doubt, Caveat caveat) {}

    private static final Pattern WORD_BREAK = Pattern.compile(
            "[^\\p{L}\\p{N}+]+|(?<=\\p{ASCII})(?=[^\\p{IsLatin}\\p{ASCII}])|(?<=[^\\p{IsLatin}\\p{ASCII}])(?=\\p{ASCII})");
    /** Tried in turn on a word that means nothing whole: {@code BusVolMag}, {@code G1VA}, {@code Ang1}. */
    private static final List<Pattern> INNER_BREAKS = Stream.of(
                    "(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll}{2})|(?=\\+)|(?<=\\+)",
                    "(?<=\\d)(?=\\D)", "(?<=\\D)(?=\\d)")
            .map(Pattern::compile)
            .toList();
    /** PowerFactory's object and kind of variable, PSS/E's name of a bus, and a count of phases. */
    private static final Pattern NO_MEANING =
            Pattern.compile("^(?:.*:)?[bcemns]:(?=\\w)|\\[[^]]*\\d\\.\\d+\\s*]|(?i:\\b(?:3|three)[- ]?ph(?:ase)?\\b)");

    private static final Pattern TWO_PHASES =
            Pattern.compile("(?i)(?=l[123]-l|(?<![a-z]{2})(?:a-b|b-c|c-a|r-s|s-t|t-r))(l?\\w)-(l?\\w)(?![a-z\\d])");
    private static final Pattern NO_SIGNAL = Pattern.compile(
            "(?i)(?<![a-z])(ref|setpoint|freq|frequency|dfdt|rocof|(re)?active[ _]current|(rotor|load|power)[ _]angle|power[ _]factor)(?![a-z])"
                    + "|^ANGL.*]\\s*\\w+$"); // PSS/E's channel of a machine is its rotor's angle.
    private static final Set<String> NO_TERMINAL = Set.of(
            "field",
            "fd",
            "exciter",
            "excitation",
            "mech",
            "mechanical",
            "turbine",
            "rotor",
            "delta",
            "dc",
            "d",
            "thd",
            "harmonic",
            "nom",
            "nominal",
            "rated",
            "base",
            "min",
            "max",
            "limit",
            "error",
            "internal",
            "load",
            "loss",
            "losses");
    private static final Set<String> DEVICES = Set.of(
            "unit",
            "gen",
            "generator",
            "bus",
            "line",
            "ln",
            "plant",
            "pmu",
            "feeder",
            "station",
            "sub",
            "substation",
            "bay",
            "relay");
    private static final Set<String> STATUS_WORDS = Set.of("stat", "flags", "sflg", "statusword", "status");
    private static final int MOST_HEADERS = 8;
    private static final int LONGEST_HEADER = 200;

    private final Set<String> labels = new HashSet<>();
    private final boolean isSignal;
    private Map<Meaning, Integer> costs = Map.of(Meaning.NONE, 0);

    ChannelName(Channel channel, boolean statesUnits) {
        List<String> headers = channel.headers().stream()
                .filter(header -> header.length() <= LONGEST_HEADER
                        && (header.equals(channel.headers().get(0)) || !header.equals(channel.unit())))
                .limit(MOST_HEADERS)
                .toList();
        isSignal =
                headers.stream().noneMatch(header -> NO_SIGNAL.matcher(header).find());
        for (String header : headers) {
            String previous = "";
            for (String word : WORD_BREAK.split(header.toLowerCase(Locale.ROOT), -1)) {
                labels.add(word);
                if (word.matches("\\d+") && DEVICES.contains(previous)) {
                    labels.add(previous + " " + word);
                }
                previous = word;
            }
            readHeader(
                    Headers.unit(header).equals(channel.unit()) && StatedUnit.of(channel.unit()) != null
                            ? Headers.withoutUnit(header)
                            : header);
        }
        labels.remove("");
        read(Vocabulary.ofPhaseField(channel.phase()));
        readUnit(channel.unit(), statesUnits);
    }

    /** All its words. Columns of one device have more of them in common than columns of two. */
    Set<String> labels() {
        return labels;
    }

    boolean isStatusWord() {
        return !Collections.disjoint(labels, STATUS_WORDS);
    }

    boolean isFrequency() {
        return !Collections.disjoint(labels, Set.of("f", "freq", "frequency", "hz", "fehz", "frequenz"));
    }

    /** @param isWhole whether the values are complex or a waveform, and so no part of a phasor */
    List<Reading> readings(ColumnSummary column, boolean isWhole) {
        Map<Meaning, Integer> complete = new LinkedHashMap<>(costs);
        complete.keySet()
                .removeIf(meaning ->
                        meaning.quantity().isEmpty() && !meaning.part().equals(Vocabulary.ANGLE));
        complete.keySet()
                .removeIf(meaning ->
                        meaning.quantity().matches("[pq]") && meaning.part().matches("_i|_ang"));
        int least = complete.values().stream().min(Comparator.naturalOrder()).orElse(0);
        boolean isTerminal = Collections.disjoint(labels, NO_TERMINAL);
        List<Reading> readings = new ArrayList<>();
        complete.forEach((meaning, cost) -> {
            String part = part(meaning, column, isWhole);
            if (!isSignal || cost > least + Vocabulary.WEAK || part == null) {
                return;
            }
            boolean isBare = meaning.quantity().isEmpty();
            int doubt = cost - least + (isBare ? LAST_RESORT : 0) + (isTerminal ? 0 : LAST_RESORT);
            // A column that says it is a magnitude comes before one that merely could be.
            doubt += part.equals(Vocabulary.MAGNITUDE) && meaning.part().isEmpty() ? 1 : 0;
            Caveat caveat = isBare || !isTerminal
                    ? Caveat.UNNAMED
                    : dropsAPhase(meaning, cost) ? Caveat.ONE_PHASE : Caveat.NONE;
            if (!isBare || isTerminal) {
                add(isBare ? "v" : meaning.quantity(), meaning.phase(), new Reading(part, doubt, caveat), readings);
            }
        });
        // A waveform is one phase's.
        readings.removeIf(reading -> reading.signal().matches("[vi]") && column.type() != ColumnSummary.Type.COMPLEX);
        readings.sort(Comparator.comparingInt(Reading::doubt).thenComparing(Reading::caveat));
        return readings;
    }

    /** @param part with only the part for its signal */
    private static void add(String quantity, String phase, Reading part, List<Reading> readings) {
        boolean isPower = quantity.matches("[pq]");
        if (phase.isEmpty() || phase.equals(Vocabulary.POSITIVE) || (phase.equals("1") && !isPower)) {
            readings.add(new Reading(quantity + part.signal(), part.doubt(), part.caveat()));
        }
        if (isPower) {
            return;
        }
        if (phase.matches("[123]")) {
            readings.add(new Reading(
                    quantity + "abc".charAt(phase.charAt(0) - '1') + part.signal(), part.doubt(), Caveat.NUMBERED));
        } else if (phase.matches("[abc]+")) {
            readings.add(new Reading(quantity + phase + part.signal(), part.doubt(), part.caveat()));
        }
        if (phase.equals("a")) {
            readings.add(new Reading(quantity + part.signal(), part.doubt() + LAST_RESORT, Caveat.ONE_PHASE));
        }
    }

    /** Null where the values cannot be what the name says: no magnitude swings about zero, and no angle is complex. */
    private static @Nullable String part(Meaning meaning, ColumnSummary column, boolean isWhole) {
        String part = meaning.part().replace(Vocabulary.NO_ANGLE, "");
        boolean isComplex = column.type() == ColumnSummary.Type.COMPLEX;
        if (meaning.quantity().matches("[pq]")) {
            return isComplex ? null : "";
        } else if (part.isEmpty()) {
            return isWhole ? "" : Vocabulary.MAGNITUDE;
        }
        return isComplex
                        || (part.equals(Vocabulary.MAGNITUDE)
                                && column.alternates()
                                && column.median() != null
                                && column.median() < 0.2 * column.peak())
                ? null
                : part;
    }

    private boolean dropsAPhase(Meaning meaning, int cost) {
        return meaning.phase().isEmpty()
                && costs.entrySet().stream()
                        .anyMatch(other -> other.getValue() < cost
                                && other.getKey().quantity().equals(meaning.quantity())
                                && other.getKey().phase().matches("[abc]+"));
    }

    private void readHeader(String header) {
        String joined = TWO_PHASES
                .matcher(NO_MEANING.matcher(header.replace("∠", " angle ")).replaceAll(" "))
                .replaceAll("$1$2");
        List<String> words = WORD_BREAK
                .splitAsStream(joined)
                .flatMap(word -> pieces(word, 0))
                .filter(word -> !word.isEmpty())
                .toList();
        String previous = "";
        boolean followsMeaning = false;
        for (int k = 0; k < words.size(); k++) {
            String word = words.get(k).toLowerCase(Locale.ROOT);
            Word meant = Vocabulary.of(word, followsMeaning);
            if (word.equals("phase") && k == words.size() - 1) {
                meant = new Word(List.of(Meaning.ofPart(Vocabulary.ANGLE)), Vocabulary.STRONG);
            } else if (word.equals("a") && previous.matches("[vuiabc]")) {
                meant = new Word(List.of(Meaning.ofPhase("a"), Meaning.ofPart(Vocabulary.ANGLE)), Vocabulary.WEAK);
            } else if ((DEVICES.contains(previous) && word.matches("[a-hj-orstw-z]"))
                    || words.get(k).matches(k > 0 ? "in|is|it" : "[rsty]")) {
                meant = new Word(meant.meanings(), 0);
            }
            read(meant);
            followsMeaning = !meant.meanings().isEmpty() || word.matches("ph|phase");
            previous = word;
        }
    }

    private static Stream<String> pieces(String word, int attempt) {
        return attempt == INNER_BREAKS.size()
                        || !Vocabulary.of(word.toLowerCase(Locale.ROOT), false)
                                .meanings()
                                .isEmpty()
                ? Stream.of(word)
                : INNER_BREAKS.get(attempt).splitAsStream(word).flatMap(piece -> pieces(piece, attempt + 1));
    }

    private void readUnit(String text, boolean isCertain) {
        StatedUnit unit = StatedUnit.of(text);
        if (unit == null) {
            return;
        }
        boolean isAngle = unit.quantity() == StatedUnit.Quantity.ANGLE;
        read(new Word(
                List.of(Meaning.ofPart(isAngle ? Vocabulary.ANGLE : Vocabulary.NO_ANGLE)),
                isAngle ? 2 * Vocabulary.STRONG : Vocabulary.STRONG));
        List<Meaning> meanings = switch (unit.quantity()) {
            case VOLTAGE -> List.of(Meaning.ofQuantity("v"));
            // In a table, `U (A)` is a phase.
            case CURRENT ->
                isCertain || !text.equals("A")
                        ? List.of(Meaning.ofQuantity("i"))
                        : List.of(Meaning.ofQuantity("i"), Meaning.ofPhase("a"));
            case POWER ->
                List.of(Meaning.ofQuantity(text.toLowerCase(Locale.ROOT).contains("var") ? "q" : "p"));
            case ANGLE, PER_UNIT -> List.of();
        };
        read(new Word(
                meanings, unit.quantity() == StatedUnit.Quantity.POWER ? Vocabulary.WEAK : 2 * Vocabulary.STRONG));
    }

    private void read(Word word) {
        if (word.meanings().isEmpty()) {
            return;
        }
        Map<Meaning, Integer> next = new LinkedHashMap<>();
        costs.forEach((soFar, cost) -> {
            for (Meaning meaning : word.meanings()) {
                Meaning both = soFar.and(meaning);
                if (both != null) {
                    next.merge(both, cost, Math::min);
                }
            }
            next.merge(soFar, cost + word.weight(), Math::min);
        });
        costs = next;
    }
}
