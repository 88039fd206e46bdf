package dev.kyjvm.internal.engine.jdk;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.internal.android.BeyondAndroid26;
import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.engine.common.Failures;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import dev.kyjvm.internal.engine.common.ReplacementClients;
import dev.kyjvm.internal.tls.TlsSetup;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps one HttpClient for each TLS setting, proxy and connect timeout. */
@BeyondAndroid26
public final class JdkAdapter implements Engine {
    private static final int MOST_CLIENTS = 64;
    private static final Duration TIME_TO_REFUSE = Duration.ofMillis(100);

    private final Recent<List<?>, SharedClient> clients =
            new Recent<>(MOST_CLIENTS, client -> {}, key -> TlsSetup.isSuperseded((Tls) key.get(0)));
    private final ReplacementClients<SharedClient> replacements = new ReplacementClients<>(MOST_CLIENTS);
    private final OpenExchanges exchanges = new OpenExchanges();

    private final Duration pauseBeforeUpload;

    private JdkAdapter(Duration pauseBeforeUpload) {
        this.pauseBeforeUpload = pauseBeforeUpload;
    }

    public static Engine create() {
        return new JdkAdapter(Duration.ZERO);
    }

    /**
     * When a write fails, the client drops a reply that it has not read yet. So this one gives a server time to refuse
     * a large upload by its headers, which suits the default engine's occasional calls.
     */
    public static Engine asFallback() {
        return new JdkAdapter(TIME_TO_REFUSE);
    }

    @Override
    public Exchange open(EngineRequest request) {
        ProxyServer proxy = request.proxy();
        SharedClient usual = usualClient(request, proxy, false);
        SharedClient client = replacements.clientFor(usual, request.url());
        Runnable avoidConnection =
                () -> replacements.replace(usual, request.url(), client, () -> newClient(request, proxy));
        JdkExchange exchange = new JdkExchange(request, proxy, exchanges, client, avoidConnection);
        exchanges.add(exchange);
        exchange.start(pauseBeforeUpload);
        return exchange;
    }

    @Override
    public WebSocketExchange openWebSocket(EngineRequest request) {
        ProxyServer proxy = request.proxy();
        JdkWebSocket socket = new JdkWebSocket(request, proxy, exchanges, usualClient(request, proxy, true));
        exchanges.add(socket);
        socket.start();
        return socket;
    }

    @Override
    public void close() {
        exchanges.close();
        clients.clear();
        replacements.clear();
    }

    private SharedClient usualClient(EngineRequest request, @Nullable ProxyServer proxy, boolean isWebSocket) {
        String refusal = JdkLimits.refusal(request, proxy, isWebSocket);
        if (refusal != null) {
            throw new IllegalArgumentException(
                    request + ": the JDK engine cannot " + refusal + "; " + Failures.otherEngines(request));
        }
        return clients.computeIfAbsent(
                Arrays.asList(request.tls(), proxy, request.connectTimeout()), key -> newClient(request, proxy));
    }

    private static SharedClient newClient(EngineRequest request, @Nullable ProxyServer proxy) {
        return new SharedClient(request.tls(), proxy, request.connectTimeout());
    }
}
