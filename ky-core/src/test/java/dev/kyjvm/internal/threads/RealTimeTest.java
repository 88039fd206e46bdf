package dev.kyjvm.internal.threads;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class RealTimeTest {
    @Test
    void outlivesErrorsThatCannotEvenBeReported() throws Exception {
        List<Error> errors =
                List.of(new OutOfMemoryError(), new StackOverflowError(), new AssertionError(), new LinkageError());
        List<Throwable> reported = new CopyOnWriteArrayList<>();
        Thread timer = timerAfter(Duration.ZERO).get(10, SECONDS);
        timer.setUncaughtExceptionHandler((thread, failure) -> {
            reported.add(failure);
            throw new OutOfMemoryError();
        });
        try {
            for (Error error : errors) {
                RealTime.INSTANCE.schedule(Duration.ZERO, () -> {
                    throw error;
                });
            }
            assertEquals(timer, timerAfter(Duration.ofMillis(20)).get(10, SECONDS));
            assertEquals(Set.copyOf(errors), Set.copyOf(reported));
        } finally {
            timer.setUncaughtExceptionHandler(null);
        }
    }

    private static CompletableFuture<Thread> timerAfter(Duration delay) {
        CompletableFuture<Thread> timer = new CompletableFuture<>();
        RealTime.INSTANCE.schedule(delay, () -> timer.complete(Thread.currentThread()));
        return timer;
    }
}
