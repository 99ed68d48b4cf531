package io.gridstate.ingest.payload;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;

/** Words for what is wrong with a piece of JSON, so that frames and settings are refused alike. */
public final class JsonFaults {
    /** Where Jackson's messages turn from the user's text to Jackson's own settings. */
    private static final Pattern INTERNALS =
            Pattern.compile("(?s): enable `.*| \\((start marker|for \\w+ starting|not recognized).*|, from `[^`]*`");

    private JsonFaults() {}

    public static String malformed(JacksonException e) {
        TokenStreamLocation at = e.getLocation();
        String place =
                at == null || at.getLineNr() < 1 ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        return "the body is not valid JSON" + place + ": "
                + INTERNALS.matcher(String.valueOf(e.getOriginalMessage())).replaceFirst("");
    }

    public static String mustBe(String expected, @Nullable JsonToken found) {
        return "must be " + expected + ", not " + kind(found);
    }

    public static String kind(@Nullable JsonToken token) {
        if (token == null) {
            return "empty";
        }
        return switch (token) {
            case START_OBJECT -> "an object";
            case START_ARRAY -> "an array";
            case VALUE_STRING -> "a string";
            case VALUE_NUMBER_INT -> "a number";
            case VALUE_NUMBER_FLOAT -> "a decimal number";
            default -> String.valueOf(token.asString());
        };
    }
}
