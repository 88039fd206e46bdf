package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.engine.common.Liveness;
import dev.kyjvm.internal.threads.Workers;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One HttpClient. An Error on its selector thread, as from a full heap, ends it for good, and it is replaced. */
@BeyondAndroid26
final class SharedClient {
    private static final int MOST_ORIGINS = 4096;

    /** The client adds its timeout to the time, which must not overflow. */
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

    final HeaderCapture headerCapture = new HeaderCapture();

    private SelectorWatch watch = new SelectorWatch();

    private final Recent<String, OriginState> origins = new Recent<>(MOST_ORIGINS);
    private final Tls tls;
    private final @Nullable ProxyServer proxy;
    private final @Nullable Duration connectTimeout;
    private @Nullable CompletableFuture<HttpClient> ready;

    /** What is known of an https origin, to which the client keeps at most one HTTP/2 connection. */
    static final class OriginState {
        final Liveness liveness = new Liveness(System::nanoTime);
        volatile boolean lacksHttp2;
        volatile boolean lacksHttp1;
    }

    SharedClient(Tls tls, @Nullable ProxyServer proxy, @Nullable Duration connectTimeout) {
        this.tls = tls;
        this.proxy = proxy;
        this.connectTimeout = connectTimeout;
    }

    /**
     * Made on first use, since it holds a thread. That reads the trust store, which the caller's thread must not do.
     */
    synchronized CompletableFuture<HttpClient> ready() {
        Thread selector = watch.selector;
        if (ready == null || ready.isCompletedExceptionally() || (selector != null && !selector.isAlive())) {
            SelectorWatch fresh = new SelectorWatch();
            watch = fresh;
            ready = CompletableFuture.supplyAsync(() -> newClient(fresh), Workers.POOL);
        }
        return ready;
    }

    OriginState stateOf(Url url) {
        return origins.computeIfAbsent(url.origin(), key -> new OriginState());
    }

    private HttpClient newClient(Executor executor) {
        HttpClient.Builder builder = HttpClient.newBuilder();
        if (connectTimeout != null) {
            builder.connectTimeout(connectTimeout.compareTo(LONGEST_TIMEOUT) < 0 ? connectTimeout : LONGEST_TIMEOUT);
        }
        return builder.executor(executor)
                .cookieHandler(headerCapture)
                .sslContext(AlpnSslContext.around(tls.sslContext()))
                .proxy(
                        proxy == null
                                ? HttpClient.Builder.NO_PROXY
                                : ProxySelector.of(
                                        (InetSocketAddress) proxy.toProxy().address()))
                .build();
    }

    /**
     * Finds the selector thread when that thread submits a task. It must not refer to the client, which ends only when
     * unreachable.
     */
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
