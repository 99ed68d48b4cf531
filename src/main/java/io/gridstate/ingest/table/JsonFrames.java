package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.FormatSettings.TimeUnit;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.JsonFaults;
import io.gridstate.ingest.payload.Locator;
import io.gridstate.ingest.recording.Headers;
import io.gridstate.ingest.recording.IngestSettings;
import io.gridstate.ingest.recording.ReadContext;
import io.gridstate.ingest.recording.Readings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads {@code {"frames": [{"t": 0.0, "v_r": 1.02, ...}]}} token by token, with no tree or map for a frame. */
public final class JsonFrames {
    static final String SHAPE = "send {\"frames\": [{\"t\": 0.0, ...}]}";

    /** A field that has appeared in some frame. */
    private static final class Field {
        final String name;
        /** Null for a field that is ignored. */
        final @Nullable String signal;

        final boolean isTime;
        double[] values = {};
        int lastFrame = -1;
        /** Frames mostly repeat their order of fields, so this is nearly always the next one. */
        @Nullable
        Field next;

        Field(String name, @Nullable String signal) {
            this.name = name;
            this.signal = signal;
            isTime = IngestSettings.TIME.equals(signal);
        }

        void reserve(int frames) {
            int held = values.length;
            if (held < frames) {
                values = Arrays.copyOf(values, Math.max(frames, 2 * held));
                Arrays.fill(values, held, values.length, Double.NaN);
            }
        }
    }

    private final JsonParser parser;
    private final IngestSettings settings;
    private final ReadContext context;
    private final Map<String, Field> fields = new LinkedHashMap<>();
    private final Field start = new Field("", null);
    private final List<String> times = new ArrayList<>();

    public JsonFrames(JsonParser parser, IngestSettings settings, ReadContext context) {
        this.parser = parser;
        this.settings = settings;
        this.context = context;
    }

    /** From a parser that stands before the value of {@code frames}. */
    public Readings array() {
        if (parser.nextToken() != JsonToken.START_ARRAY) {
            throw IngestException.inBody("wrong-type", "frames", "`frames` " + mustBe("an array"));
        }
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            context.limits().requireFrames(times.size() + 1L);
            frame(times.size());
        }
        return readings();
    }

    /** From a parser that stands before an object whose first field is {@code frames}. */
    public Readings body() {
        parser.nextToken();
        parser.nextName();
        Readings readings = array();
        String name = parser.nextName();
        if (name != null) {
            throw name.equals("frames")
                    ? IngestException.inBody("duplicate-field", name, "`frames` is given twice")
                    : unknownField(name);
        }
        if (parser.nextToken() != null) {
            throw IngestException.inFile("malformed-json", "the body goes on after its closing brace");
        }
        return readings;
    }

    static IngestException unknownField(String name) {
        return IngestException.inBody(
                "unknown-field", name, "unknown field " + IngestException.quote(name) + "; " + SHAPE);
    }

    private void frame(int frame) {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw IngestException.inFrame("wrong-type", frame, mustBe("an object"));
        }
        Field field = start;
        for (String name = parser.nextName(); name != null; name = parser.nextName()) {
            Field expected = field.next;
            if (expected == null || !expected.name.equals(name)) {
                expected = field(frame, name);
                field.next = expected;
            }
            field = expected;
            if (field.lastFrame == frame) {
                throw IngestException.inValue("duplicate-field", frame, name, "is given twice");
            }
            field.lastFrame = frame;
            JsonToken token = parser.nextToken();
            if (token == JsonToken.VALUE_NULL || field.signal == null) {
                parser.skipChildren();
            } else if (field.isTime) {
                times.add(time(frame, name, token));
            } else {
                field.reserve(frame + 1);
                field.values[frame] = value(frame, name, token);
            }
        }
        if (times.size() == frame) {
            throw IngestException.inValue(
                    "missing-timestamp",
                    frame,
                    settings.column(IngestSettings.TIME),
                    "is missing; give a number of seconds or an ISO-8601 string");
        }
    }

    /** Without {@code channels} an unknown name is a slip; with them, frames are rows of the user's own table. */
    private Field field(int frame, String name) {
        Field field = fields.get(name);
        if (field != null) {
            return field;
        }
        Map<String, String> channels = settings.source().channels();
        String signal = settings.names().contains(name) ? name : null;
        for (Map.Entry<String, String> channel : channels.entrySet()) {
            signal = channel.getValue().equals(name) ? channel.getKey() : signal;
        }
        if (signal == null && channels.isEmpty()) {
            throw IngestException.unknownSignal(frame, name, settings.names());
        }
        for (Field other : fields.values()) {
            if (signal != null && signal.equals(other.signal)) {
                throw IngestException.inValue(
                        "duplicate-field",
                        frame,
                        name,
                        "and `" + other.name + "` are both the signal `" + signal + "`");
            }
        }
        context.limits().requireColumns(fields.size() + 1L);
        field = new Field(name, signal);
        fields.put(name, field);
        return field;
    }

    private String time(int frame, String name, JsonToken token) {
        if (!token.isNumeric() && token != JsonToken.VALUE_STRING) {
            throw IngestException.inValue(
                    "wrong-type", frame, name, mustBe("a number of seconds or an ISO-8601 string"));
        }
        return parser.getString();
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

    private Readings readings() {
        Map<String, Readings.Series> signals = new HashMap<>();
        List<String> ignored = new ArrayList<>();
        Locator timeLocator = Locator.ofField(IngestSettings.TIME);
        for (Field field : fields.values()) {
            if (field.signal == null) {
                ignored.add(field.name);
            } else if (field.isTime) {
                timeLocator = Locator.ofField(field.name);
            } else {
                field.reserve(times.size());
                signals.put(field.signal, new Readings.Series(field.values, null, Locator.ofField(field.name)));
            }
        }
        if (!ignored.isEmpty()) {
            context.warn("fields-ignored", "No signal goes by " + Headers.listed(ignored) + ".");
        }
        TimeUnit unit = context.format().timeUnit();
        List<String> stamps = unit == TimeUnit.AUTO ? ClockNumbers.withColons(times, false, context) : times;
        return new Readings(
                TimeColumn.read(stamps, unit, context.format().startInstant(), timeLocator, context),
                timeLocator,
                signals);
    }

    private String mustBe(String expected) {
        return JsonFaults.mustBe(expected, parser.currentToken());
    }
}
