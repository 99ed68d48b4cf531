package io.gridstate.ingest.recording;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/** Decodes a file by its byte-order mark, or else by what its bytes allow. */
public final class Text {
    /** A code page leaves no mark. The one that spells the user's channel names is right; else the first is likely. */
    private static final List<String> CODE_PAGES = List.of(
            "windows-1252",
            "windows-1250",
            "windows-1251",
            "GB18030",
            "Shift_JIS",
            "EUC-KR",
            "Big5",
            "windows-1253",
            "windows-1254",
            "IBM850",
            "x-MacRoman");

    private static final int HEAD = 1 << 16;

    private Text() {}

    public static String decode(byte[] bytes, ReadContext context) {
        String text = new String(bytes, charset(bytes, context));
        int from = 0;
        int to = text.length();
        while (from < to && text.charAt(from) == '\uFEFF') {
            from++;
        }
        while (to > from && (text.charAt(to - 1) == 0x1a || text.charAt(to - 1) == 0)) { // DOS's end of file.
            to--;
        }
        return text.substring(from, to);
    }

    static Charset charset(byte[] bytes, ReadContext context) {
        if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        if (mostlyZero(bytes, 1) != mostlyZero(bytes, 0)) {
            return mostlyZero(bytes, 1) ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
        }
        if (startsWith(bytes, 0xef, 0xbb, 0xbf) || isUtf8(bytes)) {
            return StandardCharsets.UTF_8;
        }
        String given = context.format().encoding();
        return given == null ? codePage(bytes, context) : Charset.forName(given);
    }

    private static Charset codePage(byte[] bytes, ReadContext context) {
        List<String> names = context.source().channels().values().stream()
                .filter(name -> name.chars().anyMatch(c -> c > 127))
                .toList();
        for (String page : names.isEmpty() ? List.<String>of() : CODE_PAGES) {
            if (Charset.isSupported(page)) {
                String head = new String(bytes, 0, Math.min(bytes.length, HEAD), Charset.forName(page));
                if (names.stream().allMatch(head::contains)) {
                    return Charset.forName(page);
                }
            }
        }
        context.warn(
                "encoding-assumed",
                "The text is not Unicode, and was read as windows-1252. Numbers are the same in any code page; if names look wrong, set `format.encoding`.");
        return Charset.forName(CODE_PAGES.get(0));
    }

    private static boolean isUtf8(byte[] bytes) {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(4096);
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    /** In UTF-16 every other byte of a table is zero. */
    private static boolean mostlyZero(byte[] bytes, int first) {
        int pairs = Math.min(bytes.length, 400) / 2;
        return 2
                        * IntStream.range(0, pairs)
                                .filter(k -> bytes[2 * k + first] == 0)
                                .count()
                > pairs;
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        return bytes.length >= mark.length && IntStream.range(0, mark.length).allMatch(k -> bytes[k] == (byte) mark[k]);
    }
}
