package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.internal.threads.Workers;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import okhttp3.Dns;
import org.jspecify.annotations.Nullable;

/** A look-up cannot be aborted, so it runs on another thread, for which a closed exchange stops waiting. */
final class AbortableDns implements Dns {
    /** Completes when the exchange that this thread is sending is closed. */
    static final ThreadLocal<@Nullable CompletableFuture<?>> CLOSED = new ThreadLocal<>();

    @Override
    public List<InetAddress> lookup(String host) throws UnknownHostException {
        CompletableFuture<List<InetAddress>> found = new CompletableFuture<>();
        Workers.POOL.execute(() -> {
            try {
                found.complete(Dns.SYSTEM.lookup(host));
            } catch (UnknownHostException | RuntimeException failure) {
                found.completeExceptionally(failure);
            }
        });
        CompletableFuture<?> closed = CLOSED.get();
        if (closed != null) {
            var unused = closed.thenRun(
                    () -> found.completeExceptionally(new UnknownHostException("the exchange was closed")));
        }
        try {
            return found.get();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new UnknownHostException("the look-up was interrupted");
        } catch (ExecutionException failure) {
            throw failure.getCause() instanceof UnknownHostException unknown
                    ? unknown
                    : new UnknownHostException(host + ": " + failure.getCause());
        }
    }
}
