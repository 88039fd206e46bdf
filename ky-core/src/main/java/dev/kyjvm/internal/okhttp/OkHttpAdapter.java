package dev.kyjvm.internal.okhttp;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.EngineRequest;
import dev.kyjvm.engine.Exchange;
import dev.kyjvm.engine.Proxies;
import dev.kyjvm.engine.ProxyServer;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.internal.net.OpenExchanges;
import dev.kyjvm.internal.net.Recent;
import dev.kyjvm.internal.net.TlsSetup;
import dev.kyjvm.internal.net.WholeBody;
import dev.kyjvm.internal.threads.Workers;
import java.net.Proxy;
import java.net.ProxySelector;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.SocketFactory;
import okhttp3.Authenticator;
import okhttp3.ConnectionPool;
import okhttp3.CookieJar;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import org.jspecify.annotations.Nullable;

/** Keeps one OkHttpClient for each TLS setting and proxy, all on one pool, with OkHttp's own policies switched off. */
public final class OkHttpAdapter implements Engine {
    private static final int MOST_CLIENTS = 64;

    private final @Nullable OkHttpClient shared;
    private final ConnectionPool pool;
    private final StaleConnections staleConnections = new StaleConnections();
    private final Recent<List<?>, OkHttpClient> clients = new Recent<>(MOST_CLIENTS);
    private final AbortableDns dns = new AbortableDns();
    private final OpenExchanges exchanges = new OpenExchanges();

    private OkHttpAdapter(@Nullable OkHttpClient shared, ConnectionPool pool) {
        this.shared = shared;
        this.pool = pool;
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
        OkHttpExchange exchange = new OkHttpExchange(
                request, this::clientFor, exchanges, shared == null && StaleConnections.HAS_CHANNELS);
        exchanges.add(exchange);

        return exchange;
    }

    @Override
    public void close() {
        exchanges.close();
        if (shared == null) {
            // Closing a TLS connection writes to the network.
            Workers.POOL.execute(pool::evictAll);
        }
    }

    private OkHttpClient clientFor(EngineRequest request) {
        boolean keepsProxy = shared != null && request.proxies() == Proxies.system() && choosesProxy(shared);
        ProxyServer proxy = keepsProxy ? null : request.proxy();
        // HTTP/2 may refuse a stream at any time, after which a streamed body cannot be sent again.
        boolean avoidsHttp2 = !WholeBody.canBeRepeated(request)
                && (shared == null || shared.protocols().contains(Protocol.HTTP_1_1));
        return clients.computeIfAbsent(Arrays.asList(request.tls(), keepsProxy, proxy, avoidsHttp2), key -> {
            OkHttpClient.Builder builder = movingBytesOnly(keepsProxy);
            if (avoidsHttp2) {
                builder.protocols(Collections.singletonList(Protocol.HTTP_1_1));
            }
            if (shared == null || request.tls() != Tls.system()) {
                TlsSetup tls = TlsSetup.of(request.tls());
                // The trust manager checks the name. With a verifier of our own OkHttp also stops sending one host's
                // requests over another's HTTP/2 connection, which would pass the pins by.
                builder.sslSocketFactory(tls.context().getSocketFactory(), tls.trust())
                        .hostnameVerifier((host, session) -> true);
            }
            return (keepsProxy ? builder : through(proxy, builder))
                    .addNetworkInterceptor(ChunkLines::limit)
                    .build();
        });
    }

    private OkHttpClient.Builder movingBytesOnly(boolean keepsProxy) {
        OkHttpClient.Builder builder = (shared == null
                        ? new OkHttpClient.Builder().connectionPool(pool).dns(dns)
                        : shared.newBuilder())
                .retryOnConnectionFailure(false)
                .followRedirects(false)
                .authenticator(Authenticator.NONE)
                .cookieJar(CookieJar.NO_COOKIES)
                .cache(null)
                .callTimeout(Duration.ZERO)
                .connectTimeout(Duration.ZERO)
                .readTimeout(Duration.ZERO)
                .writeTimeout(Duration.ZERO)
                .addInterceptor(FollowUps::restoreStatus);
        builder.networkInterceptors()
                .addAll(
                        0,
                        Arrays.<okhttp3.Interceptor>asList(
                                staleConnections, chain -> FollowUps.hideStatus(chain, keepsProxy)));
        boolean hasOwnSockets = shared != null && !shared.socketFactory().equals(SocketFactory.getDefault());
        return hasOwnSockets ? builder : builder.socketFactory(StaleConnections.sockets());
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

    private static boolean choosesProxy(OkHttpClient client) {
        return client.proxy() != null || !client.proxySelector().equals(ProxySelector.getDefault());
    }
}
