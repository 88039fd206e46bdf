package dev.kyjvm.internal.jdk;

import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.threads.Workers;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One HttpClient. An Error on its selector thread, as from a full heap, ends it for good. */
@BeyondAndroid26
final class SharedClient {
    final CompletableFuture<HttpClient> ready;

    private final SelectorWatch watch = new SelectorWatch();

    SharedClient(Tls tls, @Nullable ProxyServer proxy) {
        // Making a client reads the trust store, which the caller's thread must not do.
        ready = CompletableFuture.supplyAsync(() -> newClient(tls, proxy, watch), Workers.POOL);
    }

    boolean isBroken() {
        Thread selector = watch.selector;
        return ready.isCompletedExceptionally() || (selector != null && !selector.isAlive());
    }

    private static HttpClient newClient(Tls tls, @Nullable ProxyServer proxy, Executor executor) {
        return HttpClient.newBuilder()
                .executor(executor)
                .sslContext(tls.sslContext())
                .proxy(
                        proxy == null
                                ? HttpClient.Builder.NO_PROXY
                                : ProxySelector.of(
                                        (InetSocketAddress) proxy.toProxy().address()))
                .build();
    }

    /** Learns the selector thread as that hands over work. It must not hold the client, which ends when unreachable. */
    private static final class SelectorWatch implements Executor {
        volatile @Nullable Thread selector;

        @Override
        public void execute(Runnable task) {
            if (selector == null && Thread.currentThread().getName().endsWith("-SelectorManager")) {
                selector = Thread.currentThread();
            }
            Workers.POOL.execute(task);
        }
    }
}
