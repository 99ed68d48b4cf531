package io.gridstate.ingest.recording;

import io.gridstate.ingest.payload.FormatSettings.DecimalMark;
import io.gridstate.ingest.time.Durations;
import io.gridstate.ingest.time.TimeTexts;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of one number, and of no number. */
public final class Cells {
    private static final Set<String> MISSING = Set.of(
            "",
            ".",
            "-",
            "--",
            "---",
            "–",
            "—",
            "?",
            "nan",
            "-nan",
            "+nan",
            "nan(ind)",
            "-nan(ind)",
            "nat",
            "na",
            "n/a",
            "n.a.",
            "<na>",
            "null",
            "(null)",
            "none",
            "nil",
            "missing",
            "bad",
            "no data",
            "n. def.",
            "\\n");
    /** A spreadsheet's errors in any language, and the NaN of Microsoft's C library. */
    private static final Pattern ERROR = Pattern.compile("#[^ ]*|-?1[.,]#(QNAN|SNAN|IND)0*");

    private static final Pattern INFINITE = Pattern.compile("(?i)[-+]?(inf|infinity|∞|1[.,]#INF0*)");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+([.,]\\d*)?|[.,]\\d+)([eEdD][-+]?\\d+)?");
    private static final Pattern GROUPED = Pattern.compile(
            "[-+]?[1-9]\\d{0,2}(?<group>[.,' ’])\\d{3}(\\k<group>\\d{3})*(?!\\k<group>)(?<fraction>[.,]\\d*)?");
    /** Such as 1,027: a little over one, or over a thousand. */
    private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

    private static final int LONGEST = 1000;

    private Cells() {}

    public static String strip(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isBlank(cell.charAt(from))) {
            from++;
        }
        while (to > from && isBlank(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    public static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT))
                || ERROR.matcher(cell).matches();
    }

    public static boolean isInfinite(String cell) {
        return INFINITE.matcher(cell).matches();
    }

    public static boolean hasDigit(String cell) {
        for (int at = 0; at < cell.length(); at++) {
            if (Character.isDigit(cell.charAt(at))) {
                return true;
            }
        }
        return false;
    }

    /** Whether a cell is data, as against a name: a number, a complex number or a time. */
    public static boolean isValue(String cell) {
        return hasDigit(cell)
                && (plain(cell, DecimalMark.POINT) != null
                        || parts(cell) != null
                        || TimeTexts.isTime(cell)
                        || Durations.isDuration(cell));
    }

    /** The decimal mark that a cell proves; {@code AUTO} where it proves none. */
    public static DecimalMark mark(String cell) {
        if (isAmbiguous(cell) || plain(cell, DecimalMark.POINT) == null) {
            return DecimalMark.AUTO;
        }
        Matcher grouped = GROUPED.matcher(cell);
        String marked = grouped.matches() ? Objects.requireNonNullElse(grouped.group("fraction"), "") : cell;
        return marked.contains(",") ? DecimalMark.COMMA : marked.contains(".") ? DecimalMark.POINT : DecimalMark.AUTO;
    }

    public static boolean isAmbiguous(String cell) {
        return EITHER.matcher(cell).matches();
    }

    /** A number that a binary file holds, spelled so that no {@code decimalMark} can change it. */
    public static String ofNumber(String number) {
        return isAmbiguous(number) ? number + "0" : number;
    }

    /** The number as Java spells it; null if the cell is none. The mark counts only where the cell leaves a choice. */
    public static @Nullable String plain(String cell, DecimalMark mark) {
        if (mark != DecimalMark.COMMA && isPlain(cell)) {
            return cell;
        }
        if (cell.length() > LONGEST) {
            return null;
        }
        // Full-width digits, and the minus sign and spaces of typography.
        String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
        boolean thousands = isAmbiguous(text) && text.contains(mark == DecimalMark.COMMA ? "." : ",");
        if (!thousands && NUMBER.matcher(text).matches()) {
            return text.replace(',', '.').replace('d', 'e').replace('D', 'e');
        }
        Matcher grouped = GROUPED.matcher(text);
        return grouped.matches() ? text.replace(grouped.group("group"), "").replace(',', '.') : null;
    }

    /** The real and imaginary parts of Python's {@code (a+bj)} or MATLAB's {@code a+bi}; null if the cell is neither. */
    public static @Nullable List<String> parts(String cell) {
        String text = (cell.startsWith("(") && cell.endsWith(")") ? cell.substring(1, cell.length() - 1) : cell)
                .replace(" ", "");
        if (!text.endsWith("j") && !text.endsWith("i")) {
            return null;
        }
        int sign = text.length() - 1;
        while (sign > 0 && !("+-".indexOf(text.charAt(sign)) >= 0 && "eE".indexOf(text.charAt(sign - 1)) < 0)) {
            sign--;
        }
        List<String> parts =
                List.of(sign == 0 ? "0" : text.substring(0, sign), text.substring(sign, text.length() - 1));
        return parts.stream()
                        .allMatch(part ->
                                part.endsWith("nan") || NUMBER.matcher(part).matches())
                ? parts
                : null;
    }

    /** Most cells are digits with a point, and are spared the regular expressions. */
    private static boolean isPlain(String cell) {
        int digits = 0;
        int points = 0;
        for (int at = cell.startsWith("-") ? 1 : 0; at < cell.length(); at++) {
            char c = cell.charAt(at);
            if (c >= '0' && c <= '9') {
                digits++;
            } else if (c != '.' || ++points > 1) {
                return false;
            }
        }
        return digits > 0;
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || c == '\u00a0' || c == '\u202f' || c == '\u200b' || c == '\uFEFF';
    }
}
