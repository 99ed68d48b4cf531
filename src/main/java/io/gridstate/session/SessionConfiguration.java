package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.session.settings.Limits;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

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
