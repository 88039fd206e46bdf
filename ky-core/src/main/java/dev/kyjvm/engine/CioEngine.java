package dev.kyjvm.engine;

import dev.kyjvm.internal.engine.cio.CioAdapterFactory;
import dev.kyjvm.spi.CacheIdentity;

/**
 * The default engine, Ktor's CIO. It speaks HTTP/1.1 and TLS 1.2, and opens a new connection for each request. It is
 * thread-safe, and starts Ktor at its first request.
 *
 * <p>A client that is given no engine makes one of these, and closes it. Create your own to share it among clients:
 *
 * <pre>{@code
 * Engine engine = CioEngine.create();
 * Ky api = Ky.create(o -> o.engine(engine));
 * }</pre>
 */
public final class CioEngine implements Engine {
    private final Engine adapter;

    private CioEngine(Engine adapter) {
        this.adapter = adapter;
    }

    /**
     * An engine that hands what CIO cannot serve to the JDK's client, where the platform has one. It hands over every
     * request if Ktor cannot run on the program's versions of Kotlin and coroutines, which is logged once.
     */
    public static CioEngine create() {
        return new CioEngine(CioAdapterFactory.withFallback());
    }

    /** CIO alone, as on Android. Where Ktor cannot run, a call fails with an IllegalStateException that says why. */
    public static CioEngine withoutFallback() {
        return new CioEngine(CioAdapterFactory.alone());
    }

    /**
     * Starts sending. A request that cannot be honoured, such as one through a SOCKS proxy, fails its head with an
     * {@link IllegalArgumentException}.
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
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }

    /**
     * True. Such a request is never handed to the JDK's client, so it has the limits of {@link #withoutFallback()}.
     * Where Ktor cannot run, it is refused.
     */
    @Override
    public boolean honoursDns() {
        return true;
    }

    /** Aborts the exchanges in flight, and refuses further requests. */
    @Override
    public void close() {
        adapter.close();
    }
}
