package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class SessionConfiguration {
    @Bean
    DeviceCatalogue deviceCatalogue() {
        return DeviceCatalogue.load();
    }
}
