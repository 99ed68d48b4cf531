package io.gridstate.web;

import io.gridstate.estimator.Names;
import io.gridstate.ingest.payload.Payload;
import io.gridstate.session.settings.SessionException;
import io.gridstate.web.problem.JsonProblems;
import io.gridstate.web.problem.Problem;
import io.gridstate.web.problem.ProblemException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.json.JsonMapper;

/** A JSON body that is walked field by field, so that the frames in it can be handed on unread. */
public final class JsonBody {
    /** The most that a body of settings may hold. */
    public static final int SETTINGS_BYTES = 1 << 18;

    private final byte[] bytes;
    private final JsonParser parser;
    private long frames;

    private JsonBody(byte[] bytes, JsonParser parser) {
        this.bytes = bytes;
        this.parser = parser;
    }

    public static <T> T read(JsonMapper json, byte[] bytes, Function<JsonBody, T> reader) {
        try (JsonParser parser = json.createParser(bytes)) {
            parser.nextToken();
            T value = reader.apply(new JsonBody(bytes, parser));
            if (parser.nextToken() != null) {
                throw new ProblemException(
                        Problem.of(400, "malformed-json", "the body goes on after its closing brace"));
            }
            return value;
        } catch (JacksonException e) {
            throw new ProblemException(JsonProblems.of(e));
        }
    }

    /** Stands on the value that is to be read next. */
    public JsonParser parser() {
        return parser;
    }

    /** Calls the reader for each field of the object that begins here, unless it is null. Others are refused. */
    public void fields(List<String> known, Consumer<String> reader) {
        if (!parser.isExpectedStartObjectToken()) {
            String expected = "an object with the fields " + String.join(", ", known);
            TokenStreamContext context = parser.streamReadContext();
            boolean whole = context.inRoot()
                    || (parser.isExpectedStartArrayToken()
                            && context.getParent().inRoot());
            throw whole
                    ? new ProblemException(Problem.of(400, "wrong-type", "the body must be " + expected))
                    : JsonProblems.wrongType(parser, expected);
        }
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            JsonToken value = parser.nextToken();
            if (!known.contains(name)) {
                throw JsonProblems.refuse(
                        parser, "unknown-field", "is an unknown field; " + Names.suggest(name, known));
            }
            if (value != JsonToken.VALUE_NULL) {
                reader.accept(name);
            }
        }
    }

    /** The array of frames that begins here. */
    public Payload frames() {
        if (!parser.isExpectedStartArrayToken()) {
            throw JsonProblems.wrongType(parser, "an array");
        }
        int from = offset();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            parser.skipChildren();
            frames++;
        }
        return Payload.ofFrames(bytes, from, offset() + 1);
    }

    /** The text of the object that begins here. */
    public byte[] object() {
        if (!parser.isExpectedStartObjectToken()) {
            throw JsonProblems.wrongType(parser, "an object");
        }
        int from = offset();
        parser.skipChildren();
        return Arrays.copyOfRange(bytes, from, offset() + 1);
    }

    /** In all the arrays of frames so far. */
    public long frameCount() {
        return frames;
    }

    private int offset() {
        long offset = parser.currentTokenLocation().getByteOffset();
        if (offset < 0) {
            throw new ProblemException(Problem.of(400, "malformed-json", "the body must be JSON in UTF-8"));
        }
        return (int) offset;
    }

    public static SessionException settingsTooLarge() {
        return SessionException.tooLarge("settings", "the settings take more than " + SETTINGS_BYTES + " bytes");
    }
}
