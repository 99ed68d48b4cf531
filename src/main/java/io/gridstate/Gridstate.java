package io.gridstate;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Gridstate {
    private static final String COMMON_THREADS = "java.util.concurrent.ForkJoinPool.common.parallelism";

    private Gridstate() {}

    public static void main(String[] args) {
        // On two cores the common pool has one thread. Hazelcast and the JDK then start a new one for each callback.
        if (Runtime.getRuntime().availableProcessors() <= 2) {
            System.getProperties().putIfAbsent(COMMON_THREADS, "2");
        }
        SpringApplication.run(Gridstate.class, args);
    }
}
