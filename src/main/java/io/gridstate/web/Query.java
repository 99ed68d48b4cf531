package io.gridstate.web;

import io.gridstate.ingest.time.Timestamp;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import java.time.DateTimeException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads query parameters, and refuses a bad one by name. */
public final class Query {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,9}");
    /** An offset whose plus sign was not escaped, and so arrives as a space. */
    private static final Pattern SPACED_OFFSET = Pattern.compile("(?<=:\\d\\d(?:\\.\\d{1,9})?) (?=\\d\\d:\\d\\d$)");

    private Query() {}

    public static String oneOf(String name, String value, String... allowed) {
        if (!List.of(allowed).contains(value)) {
            throw invalid(name, "is `" + value + "`; it must be `" + String.join("` or `", allowed) + "`");
        }
        return value;
    }

    /** False if absent. */
    public static boolean flag(String name, @Nullable String value) {
        // Python's requests writes True.
        return value != null
                && oneOf(name, value.toLowerCase(Locale.ROOT), "true", "false").equals("true");
    }

    public static int wholeNumber(String name, String value, int min, int max) {
        int number = WHOLE_NUMBER.matcher(value).matches() ? Integer.parseInt(value) : -1;
        if (number < min || number > max) {
            throw invalid(name, "is `" + value + "`; it must be a whole number from " + min + " to " + max);
        }
        return number;
    }

    public static @Nullable Timestamp time(String name, @Nullable String value) {
        if (value == null || value.isEmpty()) {
            return null;
        }
        try {
            return Timestamp.parse(SPACED_OFFSET.matcher(value).replaceFirst("+"));
        } catch (DateTimeException e) {
            throw invalid(name, String.valueOf(e.getMessage()));
        }
    }

    private static ProblemException invalid(String name, String fault) {
        return new ProblemException(Problem.badRequest("invalid-query", name, "`" + name + "` " + fault));
    }
}
