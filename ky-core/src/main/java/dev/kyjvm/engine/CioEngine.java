package dev.kyjvm.engine;

import dev.kyjvm.internal.engine.cio.CioAdapters;
import dev.kyjvm.spi.CacheIdentity;

/** The default engine, Ktor's CIO: HTTP/1.1 and TLS 1.2, with a new connection for each request. */
public final class CioEngine implements Engine {
    private final Engine adapter;

    private CioEngine(Engine adapter) {
        this.adapter = adapter;
    }

    /**
     * What CIO cannot serve goes to the JDK's client, where the platform has one. So does every request if Ktor cannot
     * run on the program's versions of Kotlin and coroutines, which is logged once.
     */
    public static CioEngine create() {
        return new CioEngine(CioAdapters.withFallback());
    }

    /** CIO alone, as on Android. Where Ktor cannot run, a call fails with an IllegalStateException that says why. */
    public static CioEngine withoutFallback() {
        return new CioEngine(CioAdapters.alone());
    }

    @Override
    public Exchange open(EngineRequest request) {
        return adapter.open(request);
    }

    @Override
    public CacheIdentity cacheIdentity() {
        return CacheIdentity.NEUTRAL;
    }

    /** Aborts the exchanges in flight. */
    @Override
    public void close() {
        adapter.close();
    }
}
