package io.gridstate.web;

import io.gridstate.session.SessionDefinition;
import io.gridstate.session.Sessions;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Creates the session that Swagger UI's examples name whenever a request names it, so they work in any order. */
@Component
@ConditionalOnBooleanProperty(name = "springdoc.swagger-ui.enabled", matchIfMissing = true)
class ExampleSession implements WebMvcConfigurer, HandlerInterceptor {
    private final Sessions sessions;

    ExampleSession(Sessions sessions) {
        this.sessions = sessions;
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).addPathPatterns("/api/v1/sessions/" + Examples.SESSION_ID + "/**");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        sessions.createIfAbsent(SessionDefinition.of(Examples.SESSION_ID, "gfm"));
        return true;
    }
}
