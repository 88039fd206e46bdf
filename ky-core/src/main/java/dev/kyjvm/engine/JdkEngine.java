package dev.kyjvm.engine;

import dev.kyjvm.internal.engine.jdk.JdkAdapter;
import dev.kyjvm.internal.engine.jdk.JdkLimits;
import dev.kyjvm.spi.CacheIdentity;

/**
 * The JDK's own client, with HTTP/2 and pooled connections. It needs no dependency, but Android does not have it. It is
 * thread-safe, so make one, share it, and close it when the program ends.
 *
 * <pre>{@code
 * Engine engine = JdkEngine.create();
 * Ky api = Ky.create(o -> o.engine(engine));
 * }</pre>
 */
public final class JdkEngine implements Engine {
    private final Engine adapter;

    private JdkEngine(Engine adapter) {
        this.adapter = adapter;
    }

    /**
     * An engine with connections of its own. It starts the JDK's client at its first request.
     *
     * @throws IllegalStateException if the platform has no {@code java.net.http} module
     */
    public static JdkEngine create() {
        if (!JdkLimits.AVAILABLE) {
            throw new IllegalStateException("This platform has no java.net.http module: use OkHttpEngine");
        }
        return new JdkEngine(JdkAdapter.create());
    }

    /**
     * Starts sending.
     *
     * @throws IllegalArgumentException if the JDK's client cannot honour the request, such as one with a Host header of
     *     your own, with {@link EngineRequest#dns()} or through a SOCKS proxy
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

    /** Aborts the exchanges in flight. The JDK closes idle connections once it has collected its client. */
    @Override
    public void close() {
        adapter.close();
    }
}
