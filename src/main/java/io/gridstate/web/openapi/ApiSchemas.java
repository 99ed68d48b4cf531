package io.gridstate.web.openapi;

import io.gridstate.estimator.CovarianceSetting;
import io.gridstate.estimator.Method;
import io.gridstate.ingest.time.Timestamp;
import io.gridstate.web.problem.Problem;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MapSchema;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.springdoc.core.utils.SpringDocUtils;

/** The OpenAPI schemas that no record describes: unions, and bodies that are read token by token. */
public final class ApiSchemas {
    private static final String PREFIX = Components.COMPONENTS_SCHEMAS_REF;
    public static final String BATCH = PREFIX + "Batch";
    public static final String FRAME = PREFIX + "Frame";
    public static final String SNAPSHOT = PREFIX + "Snapshot";
    public static final String METHOD = PREFIX + "Method";
    static final String PROBLEM = PREFIX + "Problem";

    private ApiSchemas() {}

    /** Must be called before springdoc looks at the records. */
    static void replaceUnions() {
        SpringDocUtils.getConfig()
                .replaceWithSchema(Timestamp.class, ref(PREFIX + "Time"))
                .replaceWithSchema(CovarianceSetting.class, ref(PREFIX + "Covariance"));
    }

    static void addTo(Components components) {
        ModelConverters.getInstance().read(Problem.class).forEach(components::addSchemas);
        String methods =
                Arrays.stream(Method.values()).map(m -> "`" + m.id() + "`").collect(Collectors.joining(", "));
        components
                .addSchemas(
                        "Time",
                        time(false)
                                .description(
                                        "Seconds, epoch ms, µs, ns or ticks, or ISO-8601 (UTC if it has no offset). It comes back as sent."))
                .addSchemas("Clock", time(true).description("The `t` of the latest frame; null before the first."))
                .addSchemas(
                        "Method",
                        new StringSchema()
                                .description("One of " + methods + ". The default is `" + Method.DEFAULT.id() + "`."))
                .addSchemas("Covariance", covariance())
                .addSchemas("Frame", frame())
                .addSchemas(
                        "Snapshot",
                        new ObjectSchema()
                                .addProperty("version", new IntegerSchema())
                                .addRequiredItem("version")
                                .additionalProperties(true)
                                .description("All of a session. Its other fields are not part of the API."))
                .addSchemas(
                        "Batch",
                        new ObjectSchema()
                                .addProperty("frames", new ArraySchema().items(ref(PREFIX + "Frame")))
                                .addRequiredItem("frames"));
        Objects.requireNonNull(components.getSchemas().get("Session")).addProperty("clock", ref(PREFIX + "Clock"));
    }

    static Schema<?> ref(String ref) {
        return new Schema<>().$ref(ref);
    }

    private static Schema<?> time(boolean nullable) {
        return new ComposedSchema()
                .addOneOfItem(number().nullable(nullable ? true : null))
                .addOneOfItem(new StringSchema());
    }

    private static Schema<?> covariance() {
        return new ComposedSchema()
                .addOneOfItem(number())
                .addOneOfItem(new MapSchema().additionalProperties(number()))
                .addOneOfItem(new ArraySchema().items(new ArraySchema().items(number())))
                .description("A variance (times the identity), a map from name to variance (the rest keep their"
                        + " defaults), or a full matrix.");
    }

    private static Schema<?> frame() {
        return new ObjectSchema()
                .addProperty("t", ref(PREFIX + "Time"))
                .addRequiredItem("t")
                .additionalProperties(number().nullable(true))
                .description(
                        "`t`, the device type's inputs and outputs in per unit, and any set points that change."
                                + " A measurement that is null, NaN or absent is missing. docs/your-data.md has the other signals, such as `v_mag`, `va_ang`, `p`, `q` and `stat`.");
    }

    private static Schema<?> number() {
        return new NumberSchema().format("double");
    }
}
