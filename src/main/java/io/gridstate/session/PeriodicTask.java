package io.gridstate.session;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** A chore that is done again and again on its own thread, also after it has failed. */
public final class PeriodicTask implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(PeriodicTask.class);

    private final ScheduledExecutorService thread;

    @SuppressWarnings("FutureReturnValueIgnored") // The task never fails.
    public PeriodicTask(String name, Duration pause, Runnable chore) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory(name + "-");
        threads.setDaemon(true);
        thread = Executors.newSingleThreadScheduledExecutor(threads);
        Runnable guarded = () -> {
            try {
                chore.run();
            } catch (RuntimeException | OutOfMemoryError e) {
                LOG.warn("A round of {} failed", name, e);
            }
        };
        long millis = Math.max(1, pause.toMillis());
        thread.scheduleWithFixedDelay(guarded, millis, millis, TimeUnit.MILLISECONDS);
    }

    /** Lets a round that has begun end. */
    @Override
    public void close() {
        thread.shutdown();
        try {
            thread.awaitTermination(10, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
