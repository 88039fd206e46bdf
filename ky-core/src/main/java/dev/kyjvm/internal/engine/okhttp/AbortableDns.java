package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.internal.threads.Workers;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * A look-up cannot be aborted, so it runs on another thread, for which a closed exchange stops waiting.
 * OkHttp's pool shares a connection only among calls for which this is equal.
 */
final class AbortableDns implements okhttp3.Dns {
    /** Completes when the exchange that this thread is sending is closed. */
    static final ThreadLocal<@Nullable CompletableFuture<?>> CLOSED = new ThreadLocal<>();

    private final @Nullable Dns resolver;

    /** @param resolver null for OkHttp's own */
    AbortableDns(@Nullable Dns resolver) {
        this.resolver = resolver;
    }

    @Override
    public List<InetAddress> lookup(String host) throws UnknownHostException {
        CompletableFuture<List<InetAddress>> found = new CompletableFuture<>();
        Workers.POOL.execute(() -> {
            try {
                found.complete(resolver == null ? okhttp3.Dns.SYSTEM.lookup(host) : resolver.lookUp(host));
            } catch (Throwable failure) {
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
            throw asUnknownHost(Objects.requireNonNull(failure.getCause()));
        }
    }

    /** OkHttp expects nothing else of a look-up. */
    private static UnknownHostException asUnknownHost(Throwable failure) {
        if (failure instanceof UnknownHostException unknown) {
            return unknown;
        }
        UnknownHostException wrapper = new UnknownHostException(
                "the resolver threw " + failure.getClass().getName());
        wrapper.initCause(failure);
        return wrapper;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AbortableDns dns && Objects.equals(resolver, dns.resolver);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(resolver);
    }
}
