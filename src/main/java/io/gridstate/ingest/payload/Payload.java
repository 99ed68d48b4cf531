package io.gridstate.ingest.payload;

import java.util.Arrays;
import java.util.List;
import tools.jackson.core.JsonParser;

/**
 * A batch as it arrived, unread: one file, several tables, or the two files of a COMTRADE record. A file's format is
 * known by what it holds, not by its name.
 *
 * @param mediaType in lower case and without parameters, such as {@code application/json}
 */
public record Payload(List<File> files, String mediaType) {
    /** The array that {@code frames} holds, cut out of a larger JSON body. */
    public static final String FRAMES = "application/x.gridstate.frames+json";

    /** The name is empty for the body of a request. */
    @SuppressWarnings("ArrayRecordComponent") // Bodies are large: handed on, never compared.
    public record File(String name, byte[] bytes) {}

    public Payload {
        files = List.copyOf(files);
    }

    public Payload(byte[] body, String mediaType) {
        this(List.of(new File("", body)), mediaType);
    }

    /** The value of a {@code frames} field that lies in {@code body} from one offset up to another. */
    public static Payload ofFrames(byte[] body, int from, int to) {
        return new Payload(Arrays.copyOfRange(body, from, to), FRAMES);
    }

    /**
     * The value of the {@code frames} field on whose opening bracket the parser stands. Leaves the parser on the
     * closing one.
     *
     * @param parser reads the whole of {@code body}
     */
    public static Payload ofFrames(byte[] body, JsonParser parser) {
        if (!parser.isExpectedStartArrayToken()) {
            throw IngestException.inBody(
                    "wrong-type", "frames", "`frames` " + JsonFaults.mustBe("an array", parser.currentToken()));
        }
        long from = parser.currentTokenLocation().getByteOffset();
        if (from < 0) {
            throw IngestException.inBody("malformed-json", null, "the body must be JSON in UTF-8");
        }
        parser.skipChildren();
        return ofFrames(body, (int) from, (int) parser.currentTokenLocation().getByteOffset() + 1);
    }

    /** With gzip and zip undone. */
    public Payload unpacked(IngestLimits limits) {
        return new Payload(Archives.unpack(files, limits), mediaType);
    }

    /** The only file, for a route that reads JSON of its own. */
    public byte[] bytes() {
        if (files.size() != 1) {
            throw IngestException.inBody("wrong-files", null, "the request holds " + files.size() + " files; send one");
        }
        return files.get(0).bytes();
    }
}
