package dev.kyjvm.engine;

import dev.kyjvm.internal.cio.CioAdapter;

/** The default engine, Ktor's CIO: HTTP/1.1 and TLS 1.2, with a new connection for each request. */
public final class CioEngine implements Engine {
    private final Engine adapter = new CioAdapter(null);

    private CioEngine() {}

    public static CioEngine create() {
        return new CioEngine();
    }

    @Override
    public Exchange open(EngineRequest request) {
        return adapter.open(request);
    }

    /** Aborts the exchanges in flight. */
    @Override
    public void close() {
        adapter.close();
    }
}
