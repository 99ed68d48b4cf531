package io.gridstate.ingest;

import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads {@code {"frames": [{"t": 0.0, "v_r": 1.02, ...}]}} token by token, with no tree or map for a frame. */
final class JsonFrames {
    private static final String SHAPE = "send {\"frames\": [{\"t\": 0.0, ...}]}";
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // Python writes a missing value as a bare NaN.
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private final JsonParser parser;
    private final RawFrames frames;
    /** The signals, and then {@code t}. */
    private final List<String> names;

    private final boolean[] seen;
    private final double[] values;

    private JsonFrames(JsonParser parser, List<Signal> signals) {
        this.parser = parser;
        frames = new RawFrames(signals.size());
        names = Stream.concat(signals.stream().map(Signal::name), Stream.of("t"))
                .toList();
        seen = new boolean[names.size()];
        values = new double[signals.size()];
    }

    static RawFrames read(Payload payload, List<Signal> signals) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), payload.bytes())) {
            JsonFrames reader = new JsonFrames(parser, signals);
            if (!payload.mediaType().equals(Payload.FRAMES)) {
                return reader.body();
            }
            parser.nextToken();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                reader.frame(reader.frames.size());
            }
            return reader.frames;
        } catch (JacksonException e) {
            throw IngestException.inBody("malformed-json", null, JsonFaults.malformed(e));
        }
    }

    private RawFrames body() {
        JsonToken first = parser.nextToken();
        if (first != JsonToken.START_OBJECT) {
            throw IngestException.inBody("wrong-type", null, "the body is " + JsonFaults.kind(first) + "; " + SHAPE);
        }
        boolean found = false;
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            if (!name.equals("frames")) {
                throw IngestException.inBody("unknown-field", name, "unknown field `" + name + "`; " + SHAPE);
            }
            if (found) {
                throw IngestException.inBody("duplicate-field", name, "`frames` is given twice");
            }
            found = true;
            if (parser.nextToken() != JsonToken.START_ARRAY) {
                throw IngestException.inBody("wrong-type", name, "`frames` " + mustBe("an array"));
            }
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                frame(frames.size());
            }
        }
        if (!found) {
            throw IngestException.inBody("missing-field", "frames", "`frames` is missing; " + SHAPE);
        }
        if (parser.nextToken() != null) {
            throw IngestException.inBody("malformed-json", null, "the body goes on after its closing brace");
        }
        return frames;
    }

    private void frame(int frame) {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw IngestException.inFrame("wrong-type", frame, mustBe("an object"));
        }
        Arrays.fill(seen, false);
        Arrays.fill(values, Double.NaN);
        Timestamp t = null;
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            int column = names.indexOf(name);
            if (column < 0) {
                throw IngestException.unknownSignal(frame, name, names);
            }
            if (seen[column]) {
                throw IngestException.inValue("duplicate-field", frame, name, "is given twice");
            }
            seen[column] = true;
            JsonToken token = parser.nextToken();
            if (token == JsonToken.VALUE_NULL) {
                continue;
            }
            if (column == values.length) {
                t = time(frame, token);
            } else {
                values[column] = value(frame, name, token);
            }
        }
        if (t == null) {
            throw IngestException.inValue(
                    "missing-timestamp", frame, "t", "is missing; give a number of seconds or an ISO-8601 string");
        }
        frames.add(t, values);
    }

    private Timestamp time(int frame, JsonToken token) {
        try {
            if (token.isNumeric()) {
                String digits = parser.getString();
                return Timestamp.ofSeconds(parser.getDoubleValue(), digits);
            }
            if (token == JsonToken.VALUE_STRING) {
                return Timestamp.ofIso(parser.getString());
            }
        } catch (DateTimeException e) {
            throw IngestException.inValue("invalid-timestamp", frame, "t", String.valueOf(e.getMessage()));
        }
        throw IngestException.inValue("wrong-type", frame, "t", mustBe("a number of seconds or an ISO-8601 string"));
    }

    private double value(int frame, String name, JsonToken token) {
        if (token.isNumeric()) {
            return parser.getDoubleValue();
        }
        if (token == JsonToken.VALUE_STRING && parser.getString().equalsIgnoreCase("NaN")) {
            return Double.NaN;
        }
        throw IngestException.inValue("wrong-type", frame, name, mustBe("a number or null"));
    }

    private String mustBe(String expected) {
        return JsonFaults.mustBe(expected, parser.currentToken());
    }
}
