package dev.kyjvm.internal.jdk;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.net.OpenExchanges;
import dev.kyjvm.internal.net.Recent;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps one HttpClient for each TLS setting and proxy. */
@BeyondAndroid26
public final class JdkAdapter implements Engine {
    private static final int MOST_CLIENTS = 64;

    private final Recent<List<?>, SharedClient> clients = new Recent<>(MOST_CLIENTS);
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
        exchange.start(clientFor(request.tls(), proxy).ready);
        return exchange;
    }

    @Override
    public void close() {
        exchanges.close();
        clients.clear();
    }

    private SharedClient clientFor(Tls tls, @Nullable ProxyServer proxy) {
        List<?> route = Arrays.asList(tls, proxy);
        SharedClient client = clients.computeIfAbsent(route, key -> new SharedClient(tls, proxy));
        if (!client.isBroken()) {
            return client;
        }
        SharedClient replacement = new SharedClient(tls, proxy);
        clients.put(route, replacement);
        return replacement;
    }
}
