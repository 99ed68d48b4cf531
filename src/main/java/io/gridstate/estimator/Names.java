package io.gridstate.estimator;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Help with a misspelt name. */
public final class Names {
    private static final int LONGEST_SHOWN = 60;

    private Names() {}

    /** "did you mean `k_p`?" if a known name is close, else "expected one of …". */
    public static String suggest(String unknown, Collection<String> known) {
        String wanted = plain(shortened(unknown));
        return known.stream()
                .min(Comparator.comparingInt(name -> distance(wanted, plain(name))))
                .filter(name -> distance(wanted, plain(name)) <= Math.max(1, wanted.length() / 3))
                .map(name -> "did you mean `" + name + "`?")
                .orElseGet(() -> known.isEmpty() ? "there are none" : "expected one of " + String.join(", ", known));
    }

    /** The place of a name in a list; {@code what} says what the list holds, such as "state". */
    public static int indexOf(String name, List<String> known, String what, String field) {
        int index = known.indexOf(name);
        if (index < 0) {
            throw new InvalidSettingException(
                    "unknown-name",
                    field + "." + shortened(name),
                    "unknown %s `%s` in `%s`; %s".formatted(what, shortened(name), field, suggest(name, known)));
        }
        return index;
    }

    private static String shortened(String name) {
        return name.length() <= LONGEST_SHOWN ? name : name.substring(0, LONGEST_SHOWN) + "…";
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "");
    }

    /** Levenshtein's. */
    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
