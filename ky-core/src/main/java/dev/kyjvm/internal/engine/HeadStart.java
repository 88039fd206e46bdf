package dev.kyjvm.internal.engine;

import dev.kyjvm.Options;
import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.engine.Tls;
import dev.kyjvm.http.Url;
import dev.kyjvm.internal.engine.cio.CioAdapterFactory;
import dev.kyjvm.internal.threads.Workers;
import dev.kyjvm.internal.tls.Handshakes;
import dev.kyjvm.internal.tls.TlsSetup;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets workers load what an engine is about to need, while a program's first call prepares its JSON mapper. Nothing
 * depends on that work: the engine does whatever is left, and meets and reports any failure.
 */
public final class HeadStart {
    private static volatile boolean wasGiven;

    private HeadStart() {}

    /** Only the default engine and CIO have such work. */
    public static void giveOnce(Options options, Url url, Supplier<Engine> defaultEngine) {
        if (wasGiven) {
            return;
        }
        wasGiven = true;
        Engine chosen = options.engine();
        try {
            if (chosen == null || chosen instanceof CioEngine) {
                give(chosen == null ? defaultEngine.get() : chosen, url.isHttps() ? options.tls() : null);
            }
        } catch (IllegalStateException brokenProvider) {
            // The call meets this again if it comes to need an engine.
        }
    }

    /** The settings are null for plain HTTP. */
    private static void give(Engine engine, @Nullable Tls tls) {
        boolean isCio = engine instanceof CioEngine;
        if (isCio) {
            Workers.POOL.execute(CioAdapterFactory::checkLinkage);
        }
        if (tls != null) {
            // Other engines get their trust manager from Tls, which reads every store first.
            Workers.POOL.execute(() -> Handshakes.prepare(TlsSetup.of(tls), !isCio));
        }
    }
}
