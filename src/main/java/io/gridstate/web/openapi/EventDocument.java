package io.gridstate.web.openapi;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.ComposedSchema;
import io.swagger.v3.oas.models.media.NumberSchema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.Objects;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Says that an event's end may be null, which no annotation can add to the shared schema of a time. */
@Component
class EventDocument implements OpenApiCustomizer {
    @Override
    public void customise(OpenAPI api) {
        Objects.requireNonNull(api.getComponents().getSchemas().get("DeviceEvent"))
                .addProperty(
                        "end",
                        new ComposedSchema()
                                .addOneOfItem(
                                        new NumberSchema().format("double").nullable(true))
                                .addOneOfItem(new StringSchema())
                                .description("The `t` of the last frame that showed it; null while it lasts."));
    }
}
