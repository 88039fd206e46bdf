package dev.kyjvm.internal.engine.cio;

import dev.kyjvm.engine.Engine;
import dev.kyjvm.internal.engine.jdk.JdkAdapter;
import dev.kyjvm.internal.engine.jdk.JdkLimits;
import dev.kyjvm.internal.linkage.Linkage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Makes the adapters for what the user's versions of Ktor, Kotlin and coroutines can run. */
public final class CioAdapterFactory {
    private static final AtomicBoolean REPLACEMENT_LOGGED = new AtomicBoolean();

    private static boolean wasChecked;
    private static @Nullable String obstacle;

    private CioAdapterFactory() {}

    public static Engine alone() {
        return new LazyEngine(() -> {
            String reason = obstacle();
            if (reason != null) {
                throw new IllegalStateException(
                        "Use OkHttpEngine, or mend the build. The CIO engine cannot run, since " + reason);
            }
            return new CioAdapter();
        });
    }

    public static Engine withFallback() {
        if (!JdkLimits.AVAILABLE) {
            return alone();
        }
        return new LazyEngine(() -> {
            String reason = obstacle();
            if (reason == null) {
                return new CioWithJdkFallback();
            }
            if (REPLACEMENT_LOGGED.compareAndSet(false, true)) {
                LoggerFactory.getLogger("dev.kyjvm")
                        .info(
                                "The default engine is the JDK's client, and nothing needs to change. CIO cannot run, since {}",
                                reason);
            }
            return JdkAdapter.asFallback();
        });
    }

    /** Finds out ahead of an engine's first request whether CIO can run, which loads most of Ktor. */
    public static void checkLinkage() {
        var unused = obstacle();
    }

    /** Why CIO cannot run, or null where it can. */
    private static synchronized @Nullable String obstacle() {
        if (!wasChecked) {
            try {
                CioLinkageCheck.run();
            } catch (LinkageError | RuntimeException failure) {
                String explanation = Linkage.explanation(failure);
                obstacle = explanation == null ? "Ktor does not start (" + failure + ")" : explanation;
            }
            wasChecked = true;
        }
        return obstacle;
    }
}
