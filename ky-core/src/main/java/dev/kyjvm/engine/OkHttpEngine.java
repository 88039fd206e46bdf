package dev.kyjvm.engine;

import dev.kyjvm.internal.engine.okhttp.OkHttpAdapter;
import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Duration;
import java.util.Objects;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;

/**
 * An engine on OkHttp, with HTTP/2, pooled connections and SOCKS. It needs {@code com.squareup.okhttp3:okhttp-jvm}, and
 * holds a thread for each request in flight. It is thread-safe, so make one, share it, and close it when the program
 * ends.
 *
 * <pre>{@code
 * Engine engine = OkHttpEngine.create();
 * Ky api = Ky.create(o -> o.engine(engine));
 * }</pre>
 */
public class OkHttpEngine implements Engine {
    private static final int DEFAULT_IDLE_CONNECTIONS = 512;
    private static final Duration DEFAULT_KEEP_ALIVE = Duration.ofMinutes(1);

    private final Engine adapter;
    private final @Nullable CacheIdentity identity;

    private OkHttpEngine(Engine adapter, @Nullable CacheIdentity identity) {
        this.adapter = adapter;
        this.identity = identity;
    }

    /**
     * An engine that keeps up to 512 idle connections, each for a minute.
     *
     * @throws IllegalStateException if OkHttp is missing
     */
    public static OkHttpEngine create() {
        return create(DEFAULT_IDLE_CONNECTIONS, DEFAULT_KEEP_ALIVE);
    }

    /**
     * An engine with a pool of this size. The pool limits only idle connections, so calls never queue.
     *
     * @throws IllegalArgumentException if {@code maxIdleConnections} is negative, or {@code keepAlive} is not positive
     * @throws IllegalStateException if OkHttp is missing
     */
    public static OkHttpEngine create(int maxIdleConnections, Duration keepAlive) {
        OptionalClasses.require(
                "okhttp3.OkHttpClient", "OkHttpEngine", "com.squareup.okhttp3:okhttp-jvm (on Android, okhttp)");
        if (maxIdleConnections < 0 || keepAlive.isNegative() || keepAlive.isZero()) {
            throw new IllegalArgumentException("maxIdleConnections cannot be negative, and keepAlive must be positive");
        }
        Engine adapter = Linkage.explaining(() -> OkHttpAdapter.pooling(maxIdleConnections, keepAlive));
        return new OkHttpEngine(adapter, CacheIdentity.NEUTRAL);
    }

    /**
     * Shares the client's pool, DNS and interceptors, and its TLS and proxy unless the options set those. Its timeouts,
     * retries, redirects, authenticator, cookies and cache are not used. The client stays yours to shut down.
     */
    public static OkHttpEngine of(OkHttpClient client) {
        return new OkHttpEngine(Linkage.explaining(() -> OkHttpAdapter.sharing(client)), null);
    }

    /**
     * Like {@link #of(OkHttpClient)}, and says whose requests the client sends. Its interceptors may add credentials,
     * so without this a cache in Redis finds no entry again after a restart.
     */
    public static OkHttpEngine of(OkHttpClient client, CacheIdentity identity) {
        Objects.requireNonNull(identity, "The cache identity cannot be null");
        return new OkHttpEngine(Linkage.explaining(() -> OkHttpAdapter.sharing(client)), identity);
    }

    /**
     * Returns an exchange that starts sending when its head is asked for. A request that OkHttp cannot honour, such as
     * a GET with a body, fails its head with an {@link IllegalArgumentException}.
     *
     * @throws IllegalStateException if this engine is closed
     */
    @Override
    public Exchange open(EngineRequest request) {
        return adapter.open(request);
    }

    @Override
    public WebSocketExchange openWebSocket(EngineRequest request) {
        return adapter.openWebSocket(request);
    }

    @Override
    public @Nullable CacheIdentity cacheIdentity() {
        return identity;
    }

    /** True unless this engine was made by {@code of}: an interceptor of that client might wait beyond a close. */
    @Override
    public boolean prefersBlocking() {
        return adapter.prefersBlocking();
    }

    /**
     * True. The options {@code dns} and {@code addresses} replace the DNS of a client that was given to {@code of}. A
     * request that has them is refused if that client's proxy or interceptors would choose the address.
     */
    @Override
    public boolean honoursDns() {
        return adapter.honoursDns();
    }

    /** Aborts the exchanges in flight, and closes the pool unless it is shared. */
    @Override
    public void close() {
        adapter.close();
    }
}
