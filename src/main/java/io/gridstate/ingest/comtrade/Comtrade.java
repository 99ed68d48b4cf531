package io.gridstate.ingest.comtrade;

import io.gridstate.ingest.comtrade.ComtradeConfig.Analog;
import io.gridstate.ingest.comtrade.ComtradeConfig.Encoding;
import io.gridstate.ingest.comtrade.ComtradeConfig.Rate;
import io.gridstate.ingest.comtrade.ComtradeConfig.Status;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.ingest.payload.Warning;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Recording;
import io.gridstate.ingest.recording.Recording.Channel;
import io.gridstate.ingest.recording.Recording.Timeline;
import io.gridstate.ingest.recording.Recording.Values;
import io.gridstate.ingest.recording.Text;
import io.gridstate.ingest.time.Timestamp;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a COMTRADE record, as a .cfg with its .dat or as one .cff, into primary values. */
public final class Comtrade {
    /** The unit given to a status channel. */
    public static final String STATUS = "status";

    /** Writers differ in their dashes and colons. */
    private static final Pattern SECTION = Pattern.compile(
            "(?im)^(?:\u00ef\u00bb\u00bf)?-{2,9} *file type[: ]+(CFG|INF|HDR|DAT)[^:\\r\\n]{0,20}?(?:: *(\\d{1,18}))? *-{2,9} *(?:\\r\\n|\\n|\\r)");

    private static final int HEAD = 2000;

    private Comtrade() {}

    /** Null if the files are not COMTRADE. */
    public static @Nullable Recording read(List<Payload.File> files, ReadContext context) {
        List<Payload.File> records = files.stream()
                .filter(file -> isCombined(file) || ComtradeConfig.isConfig(head(file)))
                .toList();
        if (records.isEmpty()) {
            if (files.size() == 1
                    && hasExtension(files.get(0), ".dat")
                    && head(files.get(0)).matches("(?s)\\s*\\d+\\s*,.*")) {
                throw wrongFiles("a COMTRADE .dat cannot be read without its .cfg");
            }
            return null;
        }
        if (records.size() > 1) {
            throw wrongFiles("the request holds " + records.size() + " COMTRADE records");
        }
        Payload.File first = records.get(0);
        if (isCombined(first)) {
            return combined(first.bytes(), context);
        }
        List<Payload.File> others = files.stream()
                .filter(file -> !file.equals(first) && !hasExtension(file, ".hdr") && !hasExtension(file, ".inf"))
                .toList();
        List<Payload.File> data = others.size() == 1
                ? others
                : others.stream().filter(file -> hasExtension(file, ".dat")).toList();
        if (data.size() != 1) {
            throw wrongFiles("a COMTRADE .cfg needs one .dat with it");
        }
        ComtradeConfig config = ComtradeConfig.read(Text.decode(first.bytes(), context), 0, context);
        return recording(config, ComtradeData.read(config, data.get(0).bytes(), 0, context), context);
    }

    private static Recording combined(byte[] bytes, ReadContext context) {
        String raw = new String(bytes, StandardCharsets.ISO_8859_1); // One character for each byte.
        Matcher section = SECTION.matcher(raw);
        ComtradeConfig config = null;
        for (boolean found = section.find(); found; ) {
            String type = section.group(1).toUpperCase(Locale.ROOT);
            int from = section.end();
            int linesBefore = type.equals("CFG") || type.equals("DAT")
                    ? (int) raw.substring(0, from).lines().count()
                    : 0;
            if (type.equals("DAT") && config != null) {
                // A file that was streamed has 0, or a number that is too large, in place of its length.
                long declared = section.group(2) == null ? 0 : Long.parseLong(section.group(2));
                long length = declared == 0 || config.encoding() == Encoding.ASCII ? bytes.length : declared;
                byte[] data = Arrays.copyOfRange(bytes, from, (int) Math.min(bytes.length, from + length));
                return recording(config, ComtradeData.read(config, data, linesBefore, context), context);
            }
            if (type.equals("DAT") || (type.equals("CFG") && config != null)) {
                break;
            }
            found = section.find();
            if (type.equals("CFG")) {
                byte[] text = Arrays.copyOfRange(bytes, from, found ? section.start() : bytes.length);
                config = ComtradeConfig.read(Text.decode(text, context), linesBefore, context);
            }
        }
        throw IngestException.inFile("malformed-comtrade", "a .cff needs one CFG section, and a DAT section after it");
    }

    private static Recording recording(ComtradeConfig config, ComtradeData data, ReadContext context) {
        if (data.size() == 0) {
            throw IngestException.inFile("malformed-comtrade", "the data holds no whole sample");
        }
        List<Rate> rates = config.ratesFor(data.size(), context);
        long declared =
                rates.isEmpty() ? config.samples() : rates.get(rates.size() - 1).lastSample();
        boolean isPlaceholder = declared <= 0 || Long.toString(declared).matches("9{9,}");
        if (data.size() != declared && !isPlaceholder) {
            context.warn(
                    "sample-count-differs",
                    "The configuration declares %s samples, and the data holds %s, which were all read."
                            .formatted(declared, data.size()));
        }
        List<String> given = Stream.concat(
                        config.analogs().stream().map(Analog::name),
                        config.statuses().stream().map(Status::name))
                .toList();
        List<String> names = Headers.unique(given);
        List<Channel> channels = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
            int index = k;
            String name = names.get(k);
            Locator locator = sample -> data.places().place(sample) + ", channel " + IngestException.quote(name);
            if (k < config.analogs().size()) {
                Analog analog = config.analogs().get(k);
                Supplier<Values> values = () -> primary(analog, data.analog().apply(index));
                channels.add(new Channel(
                        name,
                        List.of(analog.name()),
                        analog.unit(),
                        analog.phase(),
                        analog.skew(),
                        locator,
                        values,
                        values));
            } else {
                channels.add(status(
                        name,
                        locator,
                        () -> data.status().apply(index - config.analogs().size())));
            }
        }
        PmuFlags.words(config.statuses(), data)
                .forEach((name, words) -> channels.add(status(name, data.places(), words)));
        long[] nanos = ComtradeTimes.of(config, rates, data, context);
        Timeline timeline =
                new Timeline(nanos, sample -> Timestamp.of(nanos[sample], Timestamp.Form.ISO), data.places());
        return new Recording(
                "COMTRADE " + config.revision() + " " + config.encoding(), "", timeline, channels, config.hz(), true);
    }

    private static Values primary(Analog analog, double[] samples) {
        if (!(analog.ratio() > 0 && Double.isFinite(analog.ratio()))) {
            throw IngestException.inFile(
                    "malformed-comtrade",
                    "channel " + IngestException.quote(analog.name())
                            + " holds secondary values, but its primary and secondary ratings are not both positive");
        }
        double[] values = Arrays.stream(samples)
                .map(x -> (analog.a() * x + analog.b()) * analog.ratio())
                .toArray();
        if (analog.unit().equals("rad")
                && Arrays.stream(values).anyMatch(angle -> Math.abs(angle) > 2 * Math.PI + 0.01)) {
            String doubt =
                    "Channel %s goes beyond a turn in radians, which it states or the phasor schema assumes. Unless it is unwrapped, give it the unit `deg` in the configuration."
                            .formatted(IngestException.quote(analog.name()));
            return new Values(values, null, List.of(new Warning("angle-unit-doubtful", doubt)), null);
        }
        return Values.of(values);
    }

    private static Channel status(String name, Locator locator, Supplier<double[]> samples) {
        Supplier<Values> values = () -> Values.of(samples.get());
        return new Channel(name, List.of(name), STATUS, "", 0, locator, values, values);
    }

    private static boolean isCombined(Payload.File file) {
        return SECTION.matcher(head(file).stripLeading()).lookingAt();
    }

    /** Without the zeros of UTF-16, which is enough to know a file by. */
    private static String head(Payload.File file) {
        return new String(file.bytes(), 0, Math.min(HEAD, file.bytes().length), StandardCharsets.ISO_8859_1)
                .replace("\0", "");
    }

    private static boolean hasExtension(Payload.File file, String extension) {
        return file.name().toLowerCase(Locale.ROOT).endsWith(extension);
    }

    private static IngestException wrongFiles(String fault) {
        return IngestException.inFile(
                "wrong-files", fault + "; upload one .cfg with its .dat, a zip of the two, or one .cff");
    }
}
