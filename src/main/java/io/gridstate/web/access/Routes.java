package io.gridstate.web.access;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.List;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.RequestPath;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** A set of paths, matched as the controllers' are. */
record Routes(List<PathPattern> patterns) {
    static Routes under(String prefix, String... patterns) {
        return new Routes(Arrays.stream(patterns)
                .map(pattern -> PathPatternParser.defaultInstance.parse(prefix + pattern))
                .toList());
    }

    boolean matches(HttpServletRequest request) {
        PathContainer path = RequestPath.parse(request.getRequestURI(), request.getContextPath())
                .pathWithinApplication();
        return patterns.stream().anyMatch(pattern -> pattern.matches(path));
    }
}
