package io.gridstate.web.access;

import io.gridstate.web.Replies;
import io.gridstate.web.problem.Problem;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.cors.CorsConfiguration;

/** Keeps other sites' pages from using the service through a user's browser, by a form or by DNS rebinding. */
final class Sites {
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");

    /** Probes and scrapers call a pod by its address. DNS rebinding needs a name, so it cannot pass for one of them. */
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

    private static final Routes BY_ADDRESS = Routes.under("/actuator", "/health/**", "/prometheus");

    private final List<String> hosts;
    private final boolean anyHost;
    private final CorsConfiguration cors = new CorsConfiguration();

    Sites(AccessSettings settings, boolean onLoopback) {
        hosts = settings.allowedHosts().stream()
                .map(host -> host.toLowerCase(Locale.ROOT))
                .toList();
        anyHost = !onLoopback && hosts.isEmpty();
        cors.setAllowedOrigins(settings.allowedOrigins());
        cors.addAllowedMethod(CorsConfiguration.ALL);
        cors.addAllowedHeader(CorsConfiguration.ALL);
        cors.setExposedHeaders(List.of(HttpHeaders.LOCATION, HttpHeaders.RETRY_AFTER, Replies.WARNINGS_HEADER));
    }

    Optional<Problem> refusal(HttpServletRequest request) {
        String host = request.getServerName().toLowerCase(Locale.ROOT);
        boolean probe = ADDRESS.matcher(host).matches() && BY_ADDRESS.matches(request);
        if (!anyHost && !probe && !LOOPBACK.matcher(host).matches() && !hosts.contains(host)) {
            return Optional.of(
                    Problem.of(
                            403,
                            "foreign-host",
                            "`Host` is not a name of this service; use localhost, or list it in gridstate.access.allowed-hosts"));
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (origin != null && !isOwn(origin, request) && cors(request) == null) {
            return Optional.of(Problem.of(
                    403, "foreign-origin", "`Origin` is another site; list it in gridstate.access.allowed-origins"));
        }
        return Optional.empty();
    }

    /** Null unless the request comes from another site that is allowed. */
    @Nullable
    CorsConfiguration cors(HttpServletRequest request) {
        return cors.checkOrigin(request.getHeader(HttpHeaders.ORIGIN)) == null ? null : cors;
    }

    /** Either scheme will do, since a proxy may have ended TLS. */
    private static boolean isOwn(String origin, HttpServletRequest request) {
        String host = request.getHeader(HttpHeaders.HOST);
        return origin.equalsIgnoreCase("http://" + host) || origin.equalsIgnoreCase("https://" + host);
    }
}
