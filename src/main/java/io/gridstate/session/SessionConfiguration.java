package io.gridstate.session;

import io.gridstate.session.settings.Limits;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.ingest.payload.IngestLimits;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(Limits.class)
class SessionConfiguration {
    @Bean
    DeviceCatalogue deviceCatalogue() {
        return DeviceCatalogue.load();
    }

    @Bean
    IngestLimits ingestLimits(Limits limits) {
        return limits.forIngest();
    }
}
