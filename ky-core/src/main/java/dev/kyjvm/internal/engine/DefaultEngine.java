package dev.kyjvm.internal.engine;

import dev.kyjvm.engine.CioEngine;
import dev.kyjvm.engine.Engine;
import dev.kyjvm.internal.linkage.Providers;
import dev.kyjvm.spi.EngineProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Makes the engine of a client that sets none: that of the highest {@link EngineProvider}, or else CIO. */
public final class DefaultEngine {
    private static final String REMEDY = ". Mend or remove that provider, or set the engine option";
    private static final AtomicBoolean CHOICE_LOGGED = new AtomicBoolean();
    private static final Providers<EngineProvider> PROVIDERS =
            Providers.load(() -> ServiceLoader.load(EngineProvider.class, EngineProvider.class.getClassLoader())
                    .iterator());

    private DefaultEngine() {}

    /** Loads this class, and with it the providers. */
    public static void lookUp() {}

    /**
     * Returns the provider's own engine and no wrapper, so that the pipeline sees all that the engine can do.
     *
     * @throws IllegalStateException if a provider is broken, or two have the highest priority
     */
    public static Engine create() {
        if (!PROVIDERS.failures.isEmpty()) {
            // Its priority is unknown, so it may be the one that was meant to win.
            Throwable failure = PROVIDERS.failures.get(0);
            throw new IllegalStateException(
                    "An EngineProvider cannot be loaded: " + Providers.describe(failure) + REMEDY, failure);
        }
        if (PROVIDERS.loaded.isEmpty()) {
            return CioEngine.create();
        }
        EngineProvider provider = highest();
        Engine engine = ask(provider, () -> Objects.requireNonNull(provider.create(), "create() returned null"));
        if (CHOICE_LOGGED.compareAndSet(false, true)) {
            LoggerFactory.getLogger("dev.kyjvm").info("The default engine comes from {}", Providers.nameOf(provider));
        }
        return engine;
    }

    private static EngineProvider highest() {
        List<EngineProvider> highest = new ArrayList<>();
        int highestPriority = Integer.MIN_VALUE;
        for (EngineProvider provider : PROVIDERS.loaded) {
            int priority = ask(provider, provider::priority);
            if (priority > highestPriority) {
                highest.clear();
                highestPriority = priority;
            }
            if (priority == highestPriority) {
                highest.add(provider);
            }
        }
        if (highest.size() > 1) {
            StringJoiner names = new StringJoiner(" and ");
            highest.forEach(provider -> names.add(Providers.nameOf(provider)));
            throw new IllegalStateException("The EngineProviders " + names + " have the same priority, "
                    + highestPriority + ". Keep one of them, add one with a higher priority, or set the engine option");
        }
        return highest.get(0);
    }

    private static <T> T ask(EngineProvider provider, Supplier<T> question) {
        try {
            return question.get();
        } catch (VirtualMachineError fatal) {
            throw fatal;
        } catch (Throwable failure) {
            throw new IllegalStateException(
                    "The EngineProvider " + Providers.nameOf(provider) + " failed: " + Providers.describe(failure)
                            + REMEDY,
                    failure);
        }
    }
}
