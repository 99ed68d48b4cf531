package io.gridstate.web.problem;

import io.gridstate.estimator.Names;
import io.gridstate.ingest.payload.JsonFaults;
import io.gridstate.session.settings.SessionException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/** Says which field of a JSON body is at fault, in the API's words and not in Jackson's. */
public final class JsonProblems {
    private JsonProblems() {}

    public static Problem of(JacksonException e) {
        if (e.getCause() instanceof ProblemException refusal) {
            return refusal.problem();
        }
        String message = String.valueOf(e.getOriginalMessage());
        if (e instanceof StreamConstraintsException) {
            return ProblemAdvice.of(
                    message.contains("nesting")
                            ? SessionException.tooLarge("nesting", "the JSON is nested too deeply")
                            : SessionException.tooLarge(
                                    "number-length", "a number, name or string in the JSON is too long"));
        }
        if (message.startsWith("Duplicate") && e.processor() instanceof JsonParser parser) {
            String field = path(parser.streamReadContext());
            return Problem.badRequest("duplicate-field", field, "`" + field + "` is given twice");
        }
        if (message.startsWith("Trailing token")) {
            return Problem.of(400, "malformed-json", "the body goes on after its closing brace");
        }
        String field = path(e.getPath());
        if (e instanceof UnrecognizedPropertyException unknown) {
            List<String> known = unknown.getKnownPropertyIds().stream()
                    .map(String::valueOf)
                    .sorted()
                    .toList();
            String hint = Names.suggest(unknown.getPropertyName(), known);
            return Problem.badRequest("unknown-field", field, "unknown field `" + field + "`; " + hint);
        }
        if (e instanceof MismatchedInputException mismatch) {
            String expected = shape(mismatch.getTargetType());
            return field.isEmpty()
                    ? Problem.of(400, "wrong-type", "the body must be " + expected)
                    : Problem.badRequest("wrong-type", field, "`" + field + "` must be " + expected);
        }
        return Problem.of(400, "malformed-json", JsonFaults.malformed(e));
    }

    /** A refusal of the value that the parser stands on. */
    public static ProblemException refuse(JsonParser parser, String code, String fault) {
        TokenStreamContext context = parser.streamReadContext();
        String field = path(parser.currentToken().isStructStart() ? context.getParent() : context);
        return new ProblemException(Problem.badRequest(code, field, "`" + field + "` " + fault));
    }

    public static ProblemException wrongType(JsonParser parser, String expected) {
        return refuse(parser, "wrong-type", JsonFaults.mustBe(expected, parser.currentToken()));
    }

    /** Numbers and strings are refused by {@code ApiJson}, so only containers come here. */
    private static String shape(@Nullable Class<?> type) {
        if (type != null && type.isRecord()) {
            return Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getName)
                    .collect(Collectors.joining(", ", "an object with the fields ", ""));
        }
        return type != null && (type.isArray() || Collection.class.isAssignableFrom(type)) ? "an array" : "an object";
    }

    private static String path(TokenStreamContext context) {
        return context.inRoot()
                ? ""
                : extend(path(context.getParent()), context.currentName(), context.getCurrentIndex());
    }

    private static String path(List<JacksonException.Reference> steps) {
        String path = "";
        for (JacksonException.Reference step : steps) {
            path = extend(path, step.getPropertyName(), step.getIndex());
        }
        return path;
    }

    private static String extend(String path, @Nullable String name, int index) {
        if (name == null) {
            return path + "[" + index + "]";
        }
        return path.isEmpty() ? name : path + "." + name;
    }
}
