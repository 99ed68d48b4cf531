package io.gridstate.ingest.payload;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a setting that is one of a few words. Each constant's {@code toString} is its word. */
public final class KeywordSetting {
    private KeywordSetting() {}

    public static <E extends Enum<E>> E of(String field, @Nullable String word, E byDefault) {
        if (word == null) {
            return byDefault;
        }
        E[] choices = byDefault.getDeclaringClass().getEnumConstants();
        for (E choice : choices) {
            if (choice.toString().equals(word)) {
                return choice;
            }
        }
        String words = Arrays.stream(choices).map(c -> "`" + c + "`").collect(Collectors.joining(", "));
        throw IngestException.inBody(
                "unknown-name",
                field,
                "`%s` is %s; it must be one of %s".formatted(field, IngestException.quote(word), words));
    }
}
