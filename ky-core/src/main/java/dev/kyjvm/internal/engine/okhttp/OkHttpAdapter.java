package dev.kyjvm.internal.engine.okhttp;

import dev.kyjvm.engine.Dns;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.engine.WebSocketExchange;
import dev.kyjvm.internal.address.AddressRules;
import dev.kyjvm.internal.collections.Recent;
import dev.kyjvm.internal.engine.common.OpenExchanges;
import dev.kyjvm.internal.engine.common.ReplacementClients;
import dev.kyjvm.internal.threads.Workers;
import dev.kyjvm.internal.tls.TlsSetup;
import java.io.IOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.time.Duration;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.Authenticator;
import okhttp3.Connection;
import okhttp3.ConnectionPool;
import okhttp3.CookieJar;
import okhttp3.EventListener;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Keeps one OkHttpClient for each TLS setting, proxy and resolver, on one pool, with OkHttp's own policies off. */
public final class OkHttpAdapter implements Engine {
    private static final int MOST_CLIENTS = 64;
    private static final int MOST_REPLACEMENTS = 4096;

    final HttpUrls urls = new HttpUrls();

    private final @Nullable OkHttpClient shared;
    private final ConnectionPool pool;
    private final StaleConnections staleConnections = new StaleConnections();
    private final Recent<ClientKind, OkHttpClient> clients =
            new Recent<>(MOST_CLIENTS, client -> {}, kind -> TlsSetup.isSuperseded(kind.tls));
    private final ReplacementClients<OkHttpClient> replacements = new ReplacementClients<>(MOST_REPLACEMENTS);
    private final SharedConnection.Registry sharedConnections;
    private final OpenExchanges exchanges = new OpenExchanges();

    /** Spares most requests the lock of {@link #clients}. */
    private volatile Map.@Nullable Entry<ClientKind, OkHttpClient> latestClient;

    private OkHttpAdapter(@Nullable OkHttpClient shared, ConnectionPool pool) {
        this.shared = shared;
        this.pool = pool;
        sharedConnections = new SharedConnection.Registry(shared == null);
    }

    public static Engine pooling(int maxIdleConnections, Duration keepAlive) {
        return new OkHttpAdapter(
                null, new ConnectionPool(maxIdleConnections, Math.max(1, keepAlive.toMillis()), TimeUnit.MILLISECONDS));
    }

    public static Engine sharing(OkHttpClient client) {
        return new OkHttpAdapter(client, client.connectionPool());
    }

    @Override
    public Exchange open(EngineRequest request) {
        OkHttpExchange exchange = isInterruptible(request)
                ? new OkHttpExchange.Interruptible(request, this, exchanges)
                : new OkHttpExchange(request, this, exchanges);
        exchanges.add(exchange);
        return exchange;
    }

    @Override
    public WebSocketExchange openWebSocket(EngineRequest request) {
        OkHttpWebSocket socket = new OkHttpWebSocket(request, exchanges);
        exchanges.add(socket);
        socket.start(this);
        return socket;
    }

    @Override
    public boolean prefersBlocking() {
        return shared == null;
    }

    @Override
    public boolean honoursDns() {
        return true;
    }

    /** Only our own sockets notice an interrupt. A wait for a streamed body, or on a SOCKS socket, does not. */
    private boolean isInterruptible(EngineRequest request) {
        if (shared != null || !Sockets.HAVE_CHANNELS || request.hasStreamedBody()) {
            return false;
        }
        ProxyServer proxy = request.proxy();
        return proxy == null || !proxy.isSocks();
    }

    @Override
    public void close() {
        exchanges.close();
        if (shared == null) {
            // The pool would keep a connection whose last call is only just ending.
            sharedConnections.retire();
            // Closing a TLS connection writes to the network.
            Workers.POOL.execute(pool::evictAll);
        }
    }

    OkHttpClient clientFor(EngineRequest request, boolean hasEscapes) {
        return replacements.clientFor(usualClientFor(request, hasEscapes), request.url());
    }

    /** Later requests to that origin use none of the HTTP/2 connections that this client has to it. */
    void avoidConnections(EngineRequest request, OkHttpClient failed) {
        OkHttpClient usual = usualClientFor(request, false);
        replacements.replace(usual, request.url(), failed, () -> {
            // The pool gives a client only connections that were made with the same authenticator, by identity.
            Authenticator authenticator = usual.proxyAuthenticator();
            return usual.newBuilder()
                    .proxyAuthenticator((route, challenge) -> authenticator.authenticate(route, challenge))
                    .build();
        });
    }

    private OkHttpClient usualClientFor(EngineRequest request, boolean hasEscapes) {
        boolean keepsProxy = shared != null && request.proxies() == Proxies.system() && choosesProxy(shared);
        ProxyServer proxy = keepsProxy ? null : request.proxy();
        Dns dns = request.dns();
        if (dns != null && (proxy != null || (keepsProxy && !isDirect(shared)))) {
            throw AddressGuard.refusal(request, "a proxy chooses the address itself; set proxies to Proxies.none()");
        }
        // Escapes can be undone only in the plain text of HTTP/1.
        boolean avoidsHttp2 =
                hasEscapes && (shared == null || shared.protocols().contains(Protocol.HTTP_1_1));
        boolean namesHost = SniSocketFactory.areNeededFor(request.url());
        ClientKind kind = new ClientKind(request.tls(), keepsProxy, proxy, dns, avoidsHttp2, namesHost);
        Map.Entry<ClientKind, OkHttpClient> known = latestClient;
        if (known != null && known.getKey().equals(kind)) {
            return known.getValue();
        }
        OkHttpClient client = clients.computeIfAbsent(kind, this::newClient);
        latestClient = new SimpleImmutableEntry<>(kind, client);
        return client;
    }

    private OkHttpClient newClient(ClientKind kind) {
        OkHttpClient.Builder builder = movingBytesOnly(kind.keepsProxy);
        if (kind.dns != null) {
            Dns resolver = shared != null && kind.dns instanceof AddressRules rules
                    ? rules.withEnginesOwn(shared.dns()::lookup)
                    : kind.dns;
            AbortableDns dns = new AbortableDns(resolver);
            builder.dns(dns).addInterceptor(new AddressGuard(resolver, dns));
        }
        if (kind.avoidsHttp2) {
            builder.protocols(Collections.singletonList(Protocol.HTTP_1_1));
        }
        if (shared == null || kind.tls != Tls.system()) {
            TlsSetup tls = TlsSetup.of(kind.tls);
            SSLSocketFactory sockets = tls.context().getSocketFactory();
            // The trust manager checks the name. With a verifier of our own OkHttp also stops sending one host's
            // requests over another's HTTP/2 connection, which would bypass the pins.
            builder.sslSocketFactory(kind.namesHost ? new SniSocketFactory(sockets) : sockets, tls.trust())
                    .hostnameVerifier((host, session) -> true);
        }
        return (kind.keepsProxy ? builder : through(kind.proxy, builder))
                .addNetworkInterceptor(chain ->
                        ChunkLineLimit.limit(ConnectionUse.of(chain.call()).proceed(chain, sharedConnections), chain))
                .build();
    }

    private OkHttpClient.Builder movingBytesOnly(boolean keepsProxy) {
        EventListener.Factory theirs = shared == null ? call -> EventListener.NONE : shared.eventListenerFactory();
        OkHttpClient.Builder builder = (shared == null
                        ? new OkHttpClient.Builder().connectionPool(pool).dns(new AbortableDns(null))
                        : shared.newBuilder())
                .eventListenerFactory(call -> ListenerPair.of(theirs.create(call), ConnectionUse.of(call).listener))
                .retryOnConnectionFailure(true)
                .followRedirects(false)
                .authenticator(Authenticator.NONE)
                .cookieJar(CookieJar.NO_COOKIES)
                .cache(null)
                .callTimeout(Duration.ZERO)
                .connectTimeout(Duration.ZERO)
                .readTimeout(Duration.ZERO)
                .writeTimeout(Duration.ZERO)
                .addInterceptor(FollowUpGuard::restore);
        Interceptor admitting = this::admit;
        // OkHttp copies its whole chain for each interceptor, so steps that follow each other share one.
        builder.networkInterceptors().add(0, chain -> FollowUpGuard.hide(admitting, chain, keepsProxy));
        boolean hasOwnSockets = shared != null && !shared.socketFactory().equals(SocketFactory.getDefault());
        return hasOwnSockets ? builder : builder.socketFactory(Sockets.factory());
    }

    /** Comes before the network interceptors of the user's client, whose time is no part of connecting. */
    private Response admit(Interceptor.Chain chain) throws IOException {
        Connection connection = Objects.requireNonNull(chain.connection());
        staleConnections.check(connection, chain.request().method());
        if (!ConnectionUse.of(chain.call()).listener.sendingOn(connection)) {
            throw new IOException("the request was given up before it was sent");
        }
        return chain.proceed(chain.request());
    }

    private static OkHttpClient.Builder through(@Nullable ProxyServer proxy, OkHttpClient.Builder builder) {
        builder.proxy(proxy == null ? Proxy.NO_PROXY : proxy.toProxy()).proxyAuthenticator(Authenticator.NONE);
        String credentials = proxy == null ? null : proxy.authorization();
        if (credentials == null) {
            return builder;
        }
        // OkHttp asks the authenticator before each CONNECT, and again only if the proxy refuses.
        return builder.proxyAuthenticator(
                        (route, challenge) -> challenge.request().header("Proxy-Authorization") == null
                                ? authorized(challenge.request(), credentials)
                                : null)
                .addNetworkInterceptor(chain -> chain.proceed(
                        chain.request().isHttps() ? chain.request() : authorized(chain.request(), credentials)));
    }

    private static okhttp3.Request authorized(okhttp3.Request request, String credentials) {
        return request.newBuilder().header("Proxy-Authorization", credentials).build();
    }

    private static boolean isDirect(@Nullable OkHttpClient client) {
        return client != null && Proxy.NO_PROXY.equals(client.proxy());
    }

    private static boolean choosesProxy(OkHttpClient client) {
        return client.proxy() != null || !client.proxySelector().equals(ProxySelector.getDefault());
    }
}
