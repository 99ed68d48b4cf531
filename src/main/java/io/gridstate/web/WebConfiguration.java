package io.gridstate.web;

import io.gridstate.session.settings.Limits;
import org.springframework.boot.jackson.autoconfigure.JsonFactoryBuilderCustomizer;
import org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationFeature;

@Configuration(proxyBeanMethods = false)
class WebConfiguration {
    @Bean
    JsonMapperBuilderCustomizer strictJson() {
        return json -> json.addModule(ApiJson.module())
                .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // So that a bare NaN is refused by its field's name.
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER);
    }

    @Bean
    JsonFactoryBuilderCustomizer boundedJson(Limits limits) {
        return json -> json.streamReadConstraints(StreamReadConstraints.builder()
                .maxNestingDepth(limits.nesting())
                .maxNumberLength(limits.numberLength())
                .maxStringLength(JsonBody.SETTINGS_BYTES)
                .build());
    }
}
