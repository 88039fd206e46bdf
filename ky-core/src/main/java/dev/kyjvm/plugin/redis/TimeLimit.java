package dev.kyjvm.plugin.redis;

import dev.kyjvm.engine.Scheduler;
import dev.kyjvm.internal.threads.RealTime;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;

/** Bounds the wait for Redis, whatever timeouts its client has. */
final class TimeLimit {
    private TimeLimit() {}

    /** The work itself goes on after the limit. */
    static <T> CompletableFuture<T> on(CompletionStage<T> work, Duration limit) {
        CompletableFuture<T> limited = new CompletableFuture<>();
        Scheduler.Ticket timer = RealTime.INSTANCE.schedule(
                limit,
                () -> limited.completeExceptionally(
                        new TimeoutException("no answer within " + limit.toMillis() + " ms")));
        var unused = work.whenComplete((value, failure) -> {
            timer.cancel();
            if (failure == null) {
                limited.complete(value);
            } else {
                limited.completeExceptionally(failure);
            }
        });
        return limited;
    }

    static boolean wasExceeded(Throwable failure) {
        return failure instanceof TimeoutException || failure.getCause() instanceof TimeoutException;
    }
}
