package io.gridstate.web.access;

import static org.springframework.http.MediaType.APPLICATION_JSON_VALUE;

import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Locale;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells a client, without refusing it, whether it needs a key and what its key allows. */
@Hidden
@RestController
class AccessController {
    record Access(boolean keyRequired, String role) {}

    private final ApiKeys keys;

    AccessController(ApiKeys keys) {
        this.keys = keys;
    }

    @GetMapping(path = "/access", produces = APPLICATION_JSON_VALUE)
    Access readAccess(HttpServletRequest request) {
        return new Access(keys.areRequired(), keys.roleOf(request).name().toLowerCase(Locale.ROOT));
    }
}
