package io.gridstate.web;

import io.gridstate.ingest.payload.IngestLimits;
import jakarta.servlet.MultipartConfigElement;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Lets a recording reach {@link Payloads} whole, however it was sent. */
@Configuration(proxyBeanMethods = false)
class UploadConfiguration {
    @Bean
    Payloads payloads(ObjectProvider<IngestLimits> limits) {
        return new Payloads(limits.getIfAvailable(() -> IngestLimits.DEFAULT));
    }

    /** An upload has the same limit as a body, and stays in memory as a body does. */
    @Bean
    MultipartConfigElement multipartConfig(Payloads payloads) {
        int bytes = payloads.limits().bytes();
        return new MultipartConfigElement("", bytes, bytes, bytes);
    }

    /** curl calls any body a form unless told otherwise, and Tomcat would use it up in looking for parameters. */
    @Bean
    TomcatConnectorCustomizer bodiesAreNeverForms() {
        return connector -> connector.setParseBodyMethods("");
    }
}
