package io.gridstate.ingest.payload;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Opens JSON within the limits, and refuses what is not JSON. */
public final class Json {
    /** A factory remembers the field names that it has met, which saves making them again for each batch. */
    private static final Map<IngestLimits, JsonFactory> FACTORIES = new ConcurrentHashMap<>();

    private Json() {}

    public static <T> T read(byte[] bytes, IngestLimits limits, Function<JsonParser, T> reader) {
        return read(factory -> factory.createParser(ObjectReadContext.empty(), bytes), limits, reader);
    }

    public static <T> T read(String text, IngestLimits limits, Function<JsonParser, T> reader) {
        return read(factory -> factory.createParser(ObjectReadContext.empty(), text), limits, reader);
    }

    private static <T> T read(
            Function<JsonFactory, JsonParser> open, IngestLimits limits, Function<JsonParser, T> reader) {
        try (JsonParser parser = open.apply(FACTORIES.computeIfAbsent(limits, Json::factory))) {
            return reader.apply(parser);
        } catch (StreamConstraintsException e) {
            String message = String.valueOf(e.getOriginalMessage());
            if (message.contains("nesting")) {
                throw IngestException.overLimit(
                        "nesting", "the JSON is more than " + limits.nesting() + " levels deep");
            }
            throw message.startsWith("Number")
                    ? limits.numberTooLong("a number")
                    : IngestException.inFile("malformed-json", JsonFaults.malformed(e));
        } catch (JacksonException e) {
            throw IngestException.inFile("malformed-json", JsonFaults.malformed(e));
        }
    }

    private static JsonFactory factory(IngestLimits limits) {
        return JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // Python writes a missing value as a bare NaN.
                .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(limits.nesting())
                        .maxNumberLength(limits.numberLength())
                        .build())
                .build();
    }
}
