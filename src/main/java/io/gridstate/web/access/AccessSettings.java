package io.gridstate.web.access;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who may call the service; docs/operations.md describes each.
 *
 * @param open lets the service run without keys on any address
 */
@ConfigurationProperties("gridstate.access")
record AccessSettings(
        @DefaultValue List<String> readKeys,
        @DefaultValue List<String> writeKeys,
        @Nullable String keyFile,
        boolean open,
        @DefaultValue List<String> allowedHosts,
        @DefaultValue List<String> allowedOrigins) {

    /** Keys must never reach a log. */
    @Override
    public String toString() {
        return "AccessSettings";
    }
}
