package dev.kyjvm.internal.jdk;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.net.OpenExchanges;
import dev.kyjvm.internal.net.Recent;
import dev.kyjvm.internal.threads.Workers;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keeps one HttpClient for each TLS setting and proxy. */
@BeyondAndroid26
public final class JdkAdapter implements Engine {
    private static final int MOST_CLIENTS = 64;

    private final Recent<List<?>, CompletableFuture<HttpClient>> clients = new Recent<>(MOST_CLIENTS);
    private final OpenExchanges exchanges = new OpenExchanges();

    private JdkAdapter() {}

    public static Engine create() {
        return new JdkAdapter();
    }

    @Override
    public Exchange open(EngineRequest request) {
        ProxyServer proxy = request.proxy();
        String refusal = JdkLimits.refusal(request, proxy);
        if (refusal != null) {
            throw new IllegalArgumentException(request + ": the JDK engine cannot " + refusal + "; use OkHttpEngine");
        }
        JdkExchange exchange = new JdkExchange(request, proxy, exchanges);
        exchanges.add(exchange);
        // Making a client reads the trust store, which the caller's thread must not do.
        exchange.start(clients.computeIfAbsent(
                Arrays.asList(request.tls(), proxy),
                key -> CompletableFuture.supplyAsync(() -> newClient(request.tls(), proxy), Workers.POOL)));
        return exchange;
    }

    @Override
    public void close() {
        exchanges.close();
        clients.clear();
    }

    private static HttpClient newClient(Tls tls, @Nullable ProxyServer proxy) {
        return HttpClient.newBuilder()
                .executor(Workers.POOL)
                .sslContext(tls.sslContext())
                .proxy(
                        proxy == null
                                ? HttpClient.Builder.NO_PROXY
                                : ProxySelector.of(
                                        (InetSocketAddress) proxy.toProxy().address()))
                .build();
    }
}
