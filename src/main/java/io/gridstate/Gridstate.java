package io.gridstate;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Gridstate {
    private Gridstate() {}

    public static void main(String[] args) {
        SpringApplication.run(Gridstate.class, args);
    }
}
