package io.gridstate.web.openapi;

import io.gridstate.session.Sessions;
import io.gridstate.session.settings.SessionDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.stereotype.Component;

/** Offers the session that Swagger UI's examples name, so that they work in any order. */
@Component
@ConditionalOnBooleanProperty(name = "springdoc.swagger-ui.enabled", matchIfMissing = true)
class ExampleSession {
    ExampleSession(Sessions sessions) {
        sessions.offerExample(SessionDefinition.of(Examples.SESSION_ID, "gfm"));
    }
}
