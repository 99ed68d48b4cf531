package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.units.StatedUnit;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the names of columns say, whatever their case, spacing and punctuation. */
public final class Headers {
    private static final Pattern UNIT = Pattern.compile("(?s)(.*\\S)\\s*(?:\\[([^\\[\\]]*)]|\\(([^()]*)\\))");
    /** As in {@code m:Psum in MW} and {@code t / ms}. */
    private static final Pattern UNIT_IN_WORDS = Pattern.compile("(?s)(.*\\S)(?:\\hin\\h| ?/ ?)([^\\s/]{1,10})");

    private static final Pattern OTHER_UNIT = Pattern.compile("(?i)[mnuµμ]?s|m?sec|seconds|hz|%|[km]va");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}+]");
    /** Best first. */
    private static final List<String> TIME_NAMES = List.of(
            "t",
            "timestamp",
            "datetime",
            "time",
            "ts",
            "btnow",
            "tnow",
            "tout",
            "zeitstempel",
            "zeit",
            "uhrzeit",
            "temps",
            "heure",
            "tiempo",
            "hora",
            "tempo",
            "время",
            "时间",
            "utc",
            "epoch",
            "ticks",
            "seconds",
            "sec",
            "soc",
            "sodpm",
            "hhmmss");

    private static final Pattern TIME_LIKE = Pattern.compile(
            "(time(stamp)?|t|epoch)(utc|local|s|sec|seconds|ms|us|ns)|(utc|local|unix|epoch|elapsed|sim)time(stamp)?");
    private static final int LONGEST_NAME = 500;
    private static final int MOST_LISTED = 30;

    private Headers() {}

    /** Without its unit, in lower case, with letters and digits alone. */
    public static String key(String name) {
        return lettersAndDigits(withoutUnit(name));
    }

    static String lettersAndDigits(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        return PUNCTUATION.matcher(plain).replaceAll("");
    }

    public static String withoutUnit(String name) {
        Matcher parts = withUnit(name);
        return parts == null ? name : parts.group(1);
    }

    /** What a name has in brackets at its end, or a unit that follows "in" or a slash; or else nothing. */
    public static String unit(String name) {
        Matcher parts = withUnit(name);
        return parts == null
                ? ""
                : Objects.requireNonNullElseGet(parts.group(2), () -> parts.group(3))
                        .strip();
    }

    private static @Nullable Matcher withUnit(String name) {
        if (name.length() > LONGEST_NAME) {
            return null;
        }
        Matcher parts = UNIT.matcher(name);
        if (parts.matches()) {
            return parts;
        }
        boolean isUnit = parts.usePattern(UNIT_IN_WORDS).matches()
                && (OTHER_UNIT.matcher(parts.group(2)).matches()
                        // After a slash, one letter is as likely a phase or the end of a path.
                        || (StatedUnit.of(parts.group(2)) != null
                                && (parts.group(2).length() > 1 || !name.contains("/"))));
        return isUnit ? parts : null;
    }

    /** How surely a name means the time: higher is surer, and 0 is not at all. */
    public static int timeRank(String name) {
        String key = key(name);
        int index = TIME_NAMES.indexOf(key);
        return index >= 0
                ? TIME_NAMES.size() + 1 - index
                : TIME_LIKE.matcher(key).matches() ? 1 : 0;
    }

    /** Names that repeat, or are empty, get their column's number: {@code V#3}. */
    public static List<String> unique(List<String> names) {
        Map<String, Long> counts = names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        return IntStream.range(0, names.size())
                .mapToObj(k -> {
                    String name = names.get(k);
                    return name.isEmpty() || counts.getOrDefault(name, 0L) > 1 ? name + "#" + (k + 1) : name;
                })
                .toList();
    }

    public static String listed(List<String> names) {
        String shown =
                names.stream().limit(MOST_LISTED).map(IngestException::quote).collect(Collectors.joining(", "));
        return names.size() > MOST_LISTED ? shown + " and " + (names.size() - MOST_LISTED) + " more" : shown;
    }
}
