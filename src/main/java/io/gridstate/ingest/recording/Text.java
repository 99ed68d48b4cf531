package io.gridstate.ingest.recording;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A file as text, decoded by its byte-order mark, or else by what its bytes allow. */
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

    private final byte[] bytes;
    private final Charset charset;
    /** The bytes of one ASCII character. */
    private final int width;

    private final int from;
    private final int to;

    public Text(byte[] bytes, ReadContext context) {
        this.bytes = bytes;
        charset = charset(bytes, context);
        width = charset.name().contains("UTF-32") ? 4 : charset.name().contains("UTF-16") ? 2 : 1;
        byte[] mark = charset.name().startsWith("UTF-") ? "\uFEFF".getBytes(charset) : new byte[0];
        int start = 0;
        while (mark.length > 0
                && start + mark.length <= bytes.length
                && Arrays.equals(bytes, start, start + mark.length, mark, 0, mark.length)) {
            start += mark.length;
        }
        int end = bytes.length - (bytes.length - start) % width;
        while (end > start && "\0\u001a".contains(between(end - width, end))) { // DOS's end of file.
            end -= width;
        }
        from = start;
        to = end;
    }

    public static String decode(byte[] bytes, ReadContext context) {
        return new Text(bytes, context).whole();
    }

    public String whole() {
        return between(from, to);
    }

    /** At most so many characters. */
    public String head(int length) {
        return between(from, (int) Math.min(to, from + (long) length * width));
    }

    public String tail(int length) {
        return between(Math.max(from, to - length * width), to);
    }

    /** Decodes as it goes, so that a large table is never held as one string. */
    public BufferedReader reader() {
        return new BufferedReader(new InputStreamReader(new ByteArrayInputStream(bytes, from, to - from), charset));
    }

    /** False only if the text surely lacks this ASCII character. */
    public boolean mayHold(char c) {
        return IntStream.range(from, to).anyMatch(k -> bytes[k] == c);
    }

    private String between(int start, int end) {
        return new String(bytes, start, end - start, charset);
    }

    private static Charset charset(byte[] bytes, ReadContext context) {
        if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return Charset.forName(bytes[0] == 0 ? "UTF-32BE" : "UTF-32LE");
        }
        if (startsWith(bytes, 0xff, 0xfe) || startsWith(bytes, 0xfe, 0xff)) {
            return bytes[0] == (byte) 0xff ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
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
