package io.gridstate.ingest;

import io.gridstate.ingest.comtrade.Comtrade;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.ingest.payload.Json;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Text;
import io.gridstate.ingest.table.CsvSheet;
import io.gridstate.ingest.table.JsonFrames;
import io.gridstate.ingest.table.JsonSheet;
import io.gridstate.ingest.table.SheetRecording;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;

/** Picks the reader for a payload by what its files hold.  */
public final class PayloadReader {
    private static final byte[] FRAMES_FIELD = "\"frames\"".getBytes(StandardCharsets.US_ASCII);
    private static final Pattern FRAMES = Pattern.compile("\\s*+\\{\\s*+\"frames\"");
    /** On any early line, so that JSON under a remark is refused as JSON, and not read as a table. */
    private static final Pattern JSON = Pattern.compile("(?m)^[ \\t]*+(\\{\\s*+[\"}]|\\[\\s*+[\\[{\\]])");

    private static final int HEAD = 2000;

    private PayloadReader() {}

    static Readings readings(Payload payload, IngestSettings settings, ReadContext context) {
        IngestLimits limits = context.limits();
        if (payload.mediaType().equals(Payload.FRAMES)) {
            return Json.read(payload.bytes(), limits, parser -> new JsonFrames(parser, settings, context).array());
        }
        Function<JsonParser, Readings> frames = parser -> new JsonFrames(parser, settings, context).body();
        if (payload.files().size() == 1 && startsWithFrames(payload.bytes())) {
            limits.requireBytes(payload.bytes().length);
            return Json.read(payload.bytes(), limits, frames);
        }
        Payload files = payload.unpacked(limits);
        Recording record = Comtrade.read(files.files(), context);
        if (record != null) {
            return Binding.read(record, settings, context);
        }
        Text text = text(files, context);
        return FRAMES.matcher(text.head(HEAD)).lookingAt()
                ? Json.read(text.whole(), limits, frames)
                : Binding.read(table(text, payload, context), settings, context);
    }

    /** For a look at a file with no device in mind. */
    public static Recording recording(Payload payload, ReadContext context) {
        Payload files = payload.unpacked(context.limits());
        Recording record = Comtrade.read(files.files(), context);
        return record != null ? record : table(text(files, context), payload, context);
    }

    private static Recording table(Text text, Payload payload, ReadContext context) {
        String head = text.head(HEAD);
        // A claim to be JSON counts for a single line, so that broken JSON is refused as such.
        boolean json = isJson(text)
                || (payload.mediaType().equals("application/json")
                        && (head.stripLeading().startsWith("{")
                                || text.reader()
                                                .lines()
                                                .filter(line -> !line.isBlank())
                                                .limit(2)
                                                .count()
                                        < 2));
        return SheetRecording.of(
                json ? JsonSheet.read(text.whole(), context.limits()) : CsvSheet.read(text, context), context);
    }

    /** A table may have JSON among its title rows, but does not end as JSON does. */
    private static boolean isJson(Text text) {
        String head = text.head(HEAD);
        Matcher start = JSON.matcher(head);
        return start.find()
                && (head.substring(0, start.start()).isBlank() || text.tail(20).matches("(?s).*[}\\]][\\s`]*"));
    }

    private static Text text(Payload payload, ReadContext context) {
        if (payload.files().size() != 1) {
            List<String> names =
                    payload.files().stream().map(Payload.File::name).toList();
            throw IngestException.inFile(
                    "wrong-files",
                    "the request holds %s; send one table at a time, or one COMTRADE record"
                            .formatted(names.isEmpty() ? "no file" : "the files " + Headers.listed(names)));
        }
        Text text = new Text(payload.bytes(), context);
        String head = text.head(HEAD);
        if (head.chars().filter(c -> c < '\t').count() > head.length() / 50) {
            throw IngestException.inFile(
                    "unsupported-format",
                    "the file is not text. Send CSV, JSON or COMTRADE; a .dat needs its .cfg, and a workbook or Parquet file must be saved as CSV");
        }
        return text;
    }

    private static boolean startsWithFrames(byte[] body) {
        int brace = skipBlanks(body, 0);
        int name = skipBlanks(body, brace + 1);
        int end = name + FRAMES_FIELD.length;
        return end <= body.length
                && body[brace] == '{'
                && Arrays.equals(body, name, end, FRAMES_FIELD, 0, FRAMES_FIELD.length);
    }

    private static int skipBlanks(byte[] body, int from) {
        int at = from;
        while (at < body.length && body[at] > 0 && body[at] <= ' ') {
            at++;
        }
        return at;
    }
}
