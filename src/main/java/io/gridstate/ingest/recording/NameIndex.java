package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.recording.Recording.Channel;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * Finds the columns that a name means: those that it matches exactly, or else in all but case, or else in its letters
 * and digits, or else without their units. At each stage a column's own name comes before its aliases.
 */
public final class NameIndex {
    private static final List<UnaryOperator<String>> VIEWS = List.of(
            String::strip, name -> name.strip().toLowerCase(Locale.ROOT), Headers::lettersAndDigits, Headers::key);

    private record Key(int view, boolean alias, String text) {}

    private final Map<Key, Set<Integer>> columns = new HashMap<>();
    private int size;

    public static NameIndex of(List<Channel> channels) {
        NameIndex index = new NameIndex();
        channels.forEach(channel -> index.add(channel.name(), channel.aliases()));
        return index;
    }

    /** Adds the next column. */
    public void add(String name, List<String> aliases) {
        for (int view = 0; view < VIEWS.size(); view++) {
            put(new Key(view, false, VIEWS.get(view).apply(name)));
            for (String alias : aliases) {
                put(new Key(view, true, VIEWS.get(view).apply(alias)));
            }
        }
        size++;
    }

    public List<Integer> find(String name) {
        // What is asked for in brackets must be there: `U (A)` is not `U (B)`.
        int views = VIEWS.size() - (Headers.unit(name).isEmpty() ? 0 : 1);
        for (int view = 0; view < views; view++) {
            String text = VIEWS.get(view).apply(name);
            Set<Integer> found =
                    columns.getOrDefault(new Key(view, false, text), columns.get(new Key(view, true, text)));
            if (found != null && (!text.isEmpty() || name.isEmpty())) {
                return List.copyOf(found);
            }
        }
        return List.of();
    }

    private void put(Key key) {
        columns.computeIfAbsent(key, absent -> new TreeSet<>()).add(size);
    }

    public static IngestException missingColumn(String signal, String column, List<String> names) {
        String field = "channels." + signal;
        String message = "`%s` is %s, but the file has no such column".formatted(field, IngestException.quote(column));
        return IngestException.unknownName(
                "missing-column",
                field,
                message,
                column,
                names.stream().limit(200).toList());
    }
}
