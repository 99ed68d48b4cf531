package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.recording.Cells;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The radix of a PMU's status words in text. A prefix, a letter or a leading zero shows hexadecimal. Four bare digits
 * may be either, and are then judged each by itself: a status word has few bits set, and the wrong radix sets many.
 */
final class StatusWords {
    private static final Pattern WORD = Pattern.compile("(?i)(0x|16#|\\$)?([0-9a-f]{1,8})(h)?");
    private static final Pattern SHOWS_HEX = Pattern.compile("(?i).*[^\\d].*|0\\d{3}|0\\d{7}");
    /** Those that decide whether a frame is used. */
    private static final int FLAGS = 0xE000;

    private final boolean isHex;
    private @Nullable String doubtful;

    StatusWords(Stream<String> cells) {
        isHex = cells.distinct()
                .anyMatch(cell -> !Cells.isMissing(cell)
                        && WORD.matcher(cell).matches()
                        && SHOWS_HEX.matcher(cell).matches());
    }

    /** Null if the cell is to be read as any other number is. */
    @Nullable
    String inDecimal(String cell) {
        Matcher word = WORD.matcher(cell);
        if (!word.matches() || Cells.isMissing(cell) || cell.matches("\\d{5}")) {
            return null;
        }
        if (isHex) {
            return Long.toString(Long.parseLong(word.group(2), 16));
        }
        if (cell.length() == 4 && (Integer.parseInt(cell, 16) & FLAGS) != (Integer.parseInt(cell) & FLAGS)) {
            doubtful = doubtful == null ? cell : doubtful;
            return looksHex(cell) ? Integer.toString(Integer.parseInt(cell, 16)) : cell;
        }
        return null;
    }

    /** For the cells read so far. */
    Stream<Warning> warnings() {
        return Stream.ofNullable(doubtful)
                .map(cell -> new Warning(
                        "radix-assumed",
                        "The status word `%s` may be decimal or hexadecimal, and was read as %s, which sets the likelier bits. Write `0x%s` for hexadecimal, or `%s.0` for decimal."
                                .formatted(cell, looksHex(cell) ? "hexadecimal" : "decimal", cell, cell)));
    }

    private static boolean looksHex(String digits) {
        return Integer.bitCount(Integer.parseInt(digits, 16)) + 1 < Integer.bitCount(Integer.parseInt(digits));
    }
}
