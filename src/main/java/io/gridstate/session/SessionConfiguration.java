package io.gridstate.session;

import io.gridstate.device.DeviceCatalogue;
import io.gridstate.ingest.payload.IngestLimits;
import io.gridstate.session.memory.Heap;
import io.gridstate.session.settings.Limits;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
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
    Heap heap(Limits limits, MeterRegistry meters) {
        Heap heap = Heap.of(limits);
        Gauge.builder("gridstate.requests.memory", heap, Heap::leased)
                .baseUnit("bytes")
                .register(meters);
        return heap;
    }

    @Bean
    IngestLimits ingestLimits(Limits limits) {
        return limits.forIngest();
    }
}
