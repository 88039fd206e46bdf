package dev.kyjvm.engine;

import dev.kyjvm.internal.engine.jdk.JdkAdapter;
import dev.kyjvm.internal.engine.jdk.JdkLimits;
import dev.kyjvm.spi.CacheIdentity;

/** The JDK's own client, with HTTP/2 and pooled connections. Android does not have it. */
public final class JdkEngine implements Engine {
    private final Engine adapter;

    private JdkEngine(Engine adapter) {
        this.adapter = adapter;
    }

    public static JdkEngine create() {
        if (!JdkLimits.AVAILABLE) {
            throw new IllegalStateException("This platform has no java.net.http module: use OkHttpEngine");
        }
        return new JdkEngine(JdkAdapter.create());
    }

    @Override
    public Exchange open(EngineRequest request) {
        return adapter.open(request);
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
