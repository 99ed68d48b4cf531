package io.gridstate.web;

import io.gridstate.estimator.CovarianceSetting;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.web.problem.JsonProblems;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;

/** How the API's values are read and written. Left alone, Jackson would take "NaN" for a number and 7 for a name. */
public final class ApiJson {
    private ApiJson() {}

    static JacksonModule module() {
        return new SimpleModule("gridstate")
                .addDeserializer(String.class, reader(ApiJson::string))
                .addDeserializer(Double.class, reader(ApiJson::number))
                .addDeserializer(Boolean.class, reader(ApiJson::bool))
                .addDeserializer(Integer.class, reader(ApiJson::integer))
                .addDeserializer(CovarianceSetting.class, reader(ApiJson::covariance))
                .addSerializer(CovarianceSetting.class, writer(ApiJson::writeCovariance))
                .addSerializer(Timestamp.class, writer(ApiJson::writeTimestamp));
    }

    public static String string(JsonParser parser) {
        if (!parser.hasToken(JsonToken.VALUE_STRING)) {
            throw JsonProblems.wrongType(parser, "a string");
        }
        return parser.getString();
    }

    public static boolean bool(JsonParser parser) {
        if (!parser.currentToken().isBoolean()) {
            throw JsonProblems.wrongType(parser, "true or false");
        }
        return parser.getBooleanValue();
    }

    private static double number(JsonParser parser) {
        if (!parser.currentToken().isNumeric()) {
            throw JsonProblems.wrongType(parser, "a number");
        }
        if (!Double.isFinite(parser.getDoubleValue())) {
            throw JsonProblems.refuse(parser, "out-of-range", "must be a finite number");
        }
        return parser.getDoubleValue();
    }

    private static int integer(JsonParser parser) {
        double value = number(parser);
        if (value != (int) value) {
            throw JsonProblems.refuse(parser, "out-of-range", "must be a whole number within ±2147483647");
        }
        return (int) value;
    }

    private static CovarianceSetting covariance(JsonParser parser) {
        if (parser.currentToken().isNumeric()) {
            return new CovarianceSetting.Scalar(number(parser));
        }
        if (parser.isExpectedStartObjectToken()) {
            Map<String, Double> variances = new LinkedHashMap<>();
            for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                parser.nextToken();
                variances.put(name, number(parser));
            }
            return new CovarianceSetting.ByName(variances);
        }
        if (parser.isExpectedStartArrayToken()) {
            return new CovarianceSetting.Full(array(parser, ApiJson::row).toArray(double[][]::new));
        }
        throw JsonProblems.wrongType(parser, "a number, a map from name to variance, or a matrix");
    }

    private static double[] row(JsonParser parser) {
        if (!parser.isExpectedStartArrayToken()) {
            throw JsonProblems.wrongType(parser, "an array, one row of the matrix");
        }
        return array(parser, ApiJson::number).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private static <T> List<T> array(JsonParser parser, Function<JsonParser, T> element) {
        List<T> elements = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            elements.add(element.apply(parser));
        }
        return elements;
    }

    private static void writeCovariance(CovarianceSetting setting, JsonGenerator json) {
        if (setting instanceof CovarianceSetting.Scalar scalar) {
            json.writeNumber(scalar.variance());
        } else if (setting instanceof CovarianceSetting.ByName byName) {
            json.writePOJO(byName.variances());
        } else {
            json.writePOJO(((CovarianceSetting.Full) setting).matrix());
        }
    }

    private static void writeTimestamp(Timestamp t, JsonGenerator json) {
        if (t.form() == Timestamp.Form.SECONDS) {
            json.writeNumber(t.text());
        } else {
            json.writeString(t.text());
        }
    }

    private static <T> ValueDeserializer<T> reader(Function<JsonParser, T> read) {
        return new ValueDeserializer<>() {
            @Override
            public T deserialize(JsonParser parser, DeserializationContext context) {
                return read.apply(parser);
            }
        };
    }

    private static <T> ValueSerializer<T> writer(BiConsumer<T, JsonGenerator> write) {
        return new ValueSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator json, SerializationContext context) {
                write.accept(value, json);
            }
        };
    }
}
