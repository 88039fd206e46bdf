package dev.kyjvm.engine;

import dev.kyjvm.internal.engine.common.OwnBlockingEngine;
import dev.kyjvm.internal.engine.okhttp.OkHttpAdapter;
import dev.kyjvm.internal.linkage.Linkage;
import dev.kyjvm.internal.linkage.OptionalClasses;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Duration;
import okhttp3.OkHttpClient;

/** The fastest engine, with HTTP/2, pooled connections and SOCKS. It needs {@code com.squareup.okhttp3:okhttp-jvm}. */
public class OkHttpEngine implements Engine {
    private static final int DEFAULT_IDLE_CONNECTIONS = 512;
    private static final Duration DEFAULT_KEEP_ALIVE = Duration.ofMinutes(1);

    private final Engine adapter;

    private OkHttpEngine(Engine adapter) {
        this.adapter = adapter;
    }

    /** Keeps up to 512 idle connections, each for a minute. */
    public static OkHttpEngine create() {
        return create(DEFAULT_IDLE_CONNECTIONS, DEFAULT_KEEP_ALIVE);
    }

    /** The pool bounds idle connections only: calls never queue. */
    public static OkHttpEngine create(int maxIdleConnections, Duration keepAlive) {
        OptionalClasses.require(
                "okhttp3.OkHttpClient", "OkHttpEngine", "com.squareup.okhttp3:okhttp-jvm (on Android, okhttp)");
        if (maxIdleConnections < 0 || keepAlive.isNegative() || keepAlive.isZero()) {
            throw new IllegalArgumentException("maxIdleConnections cannot be negative, and keepAlive must be positive");
        }
        return new OnOwnClient(Linkage.explaining(() -> OkHttpAdapter.pooling(maxIdleConnections, keepAlive)));
    }

    /**
     * Shares the client's pool, DNS and interceptors, and its TLS and proxy unless the options set those. Its timeouts,
     * retries, redirects, authenticator, cookies and cache are not used.
     */
    public static OkHttpEngine of(OkHttpClient client) {
        return new OkHttpEngine(Linkage.explaining(() -> OkHttpAdapter.sharing(client)));
    }

    @Override
    public Exchange open(EngineRequest request) {
        return adapter.open(request);
    }

    /** Aborts the exchanges in flight, and closes the pool unless it is shared. */
    @Override
    public void close() {
        adapter.close();
    }

    private static final class OnOwnClient extends OkHttpEngine implements OwnBlockingEngine {
        OnOwnClient(Engine adapter) {
            super(adapter);
        }

        @Override
        public CacheIdentity cacheIdentity() {
            return CacheIdentity.NEUTRAL;
        }
    }
}
