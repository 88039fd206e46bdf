package dev.kyjvm.spi;

import dev.kyjvm.engine.Engine;

/**
 * Supplies the engine of every client that does not set the {@code engine} option. Without a provider, that is {@link
 * dev.kyjvm.engine.CioEngine}.
 *
 * <pre>{@code
 * public final class OkHttpByDefault implements EngineProvider {
 *     public Engine create() {
 *         return OkHttpEngine.create();
 *     }
 * }
 * }</pre>
 *
 * <p>Name the class in {@code META-INF/services/dev.kyjvm.spi.EngineProvider}, and in a {@code provides} clause if you
 * have a module. {@link java.util.ServiceLoader} finds it once, through the class loader of this interface. That one
 * instance serves all threads, and its constructor should do no work.
 *
 * <p>A provider changes every client in the program. Register one only in an application, or in an artifact that exists
 * to supply an engine.
 *
 * <p>If a provider cannot be loaded, or {@link #create} fails, no other engine takes its place. A call that needs the
 * default engine then fails with an {@link IllegalStateException} that gives the reason.
 */
public interface EngineProvider {
    /**
     * Returns a new engine. It is called at a client's first request. The clients that extend that client share the
     * engine, and closing that client closes it.
     *
     * <p>It runs on the thread of the request, which may be a UI thread. Return quickly, and leave slow work to the
     * engine's own threads. The engine must add no credentials to requests, since caches cannot know of them.
     */
    Engine create();

    /**
     * Returns this provider's rank among several; 0 by default. The highest is used. If two share the highest, calls
     * fail with an error that names both, so the order of the class path never decides. An application can settle that
     * with a provider of its own that returns 1.
     */
    default int priority() {
        return 0;
    }
}
