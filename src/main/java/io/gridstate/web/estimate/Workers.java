package io.gridstate.web.estimate;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Spreads the items of one request over all cores. */
@Component
final class Workers implements AutoCloseable {
    private final ExecutorService helpers;
    private final int width;

    /** In a cluster a worker mostly waits for other nodes, so there are more. */
    Workers(Environment environment) {
        width = Runtime.getRuntime().availableProcessors() * (environment.matchesProfiles("cluster") ? 8 : 1);
        helpers = Executors.newFixedThreadPool(width, new CustomizableThreadFactory("fleet-"));
    }

    /** The caller works too, so a request goes on even while every helper is busy with another. */
    <T> void forEach(List<T> items, Consumer<T> work) {
        AtomicInteger next = new AtomicInteger();
        CountDownLatch left = new CountDownLatch(items.size());
        Runnable worker = () -> {
            for (int k = next.getAndIncrement(); k < items.size(); k = next.getAndIncrement()) {
                try {
                    work.accept(items.get(k));
                } finally {
                    left.countDown();
                }
            }
        };
        for (int k = 1; k < Math.min(width, items.size()); k++) {
            helpers.execute(worker);
        }
        worker.run();
        try {
            left.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The service is stopping", e);
        }
    }

    @Override
    public void close() {
        helpers.shutdown();
    }
}
