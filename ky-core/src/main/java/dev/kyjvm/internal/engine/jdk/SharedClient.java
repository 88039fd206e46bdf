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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One HttpClient. An Error on its selector thread, as from a full heap, ends it for good, and it is replaced. */
@BeyondAndroid26
final class SharedClient {
    private static final int MOST_ORIGINS = 4096;

    final HeadWatch heads = new HeadWatch();

    private SelectorWatch watch = new SelectorWatch();

    private final Recent<String, Peer> peers = new Recent<>(MOST_ORIGINS);
    private final Tls tls;
    private final @Nullable ProxyServer proxy;
    private @Nullable CompletableFuture<HttpClient> ready;

    /** What is known of an https origin, to which the client keeps at most one HTTP/2 connection. */
    static final class Peer {
        final Liveness liveness = new Liveness(System::nanoTime);
        volatile boolean lacksHttp2;
        volatile boolean lacksHttp1;
    }

    SharedClient(Tls tls, @Nullable ProxyServer proxy) {
        this.tls = tls;
        this.proxy = proxy;
    }

    /** Made on first use, since it holds a thread. That reads the trust store, which the caller's thread must not do. */
    synchronized CompletableFuture<HttpClient> ready() {
        Thread selector = watch.selector;
        if (ready == null || ready.isCompletedExceptionally() || (selector != null && !selector.isAlive())) {
            SelectorWatch fresh = new SelectorWatch();
            watch = fresh;
            ready = CompletableFuture.supplyAsync(() -> newClient(fresh), Workers.POOL);
        }
        return ready;
    }

    Peer peerAt(Url url) {
        return peers.computeIfAbsent(url.origin(), key -> new Peer());
    }

    private HttpClient newClient(Executor executor) {
        return HttpClient.newBuilder()
                .executor(executor)
                .cookieHandler(heads)
                .sslContext(AnnouncingContext.around(tls.sslContext()))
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
