package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.internal.bridge.Defaults;
import dev.kyjvm.internal.call.CallTagger;
import dev.kyjvm.internal.call.HeaderTagger;
import dev.kyjvm.internal.feature.retry.RetryRules;
import dev.kyjvm.internal.feature.retry.RetrySettings;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Layers;
import java.util.UUID;
import java.util.function.Supplier;

/** Gives each POST and PATCH a key that stays the same over its attempts, and lets it be retried. */
public final class IdempotencyKey implements Plugin {
    private final String header;
    private final Supplier<String> keys;

    private IdempotencyKey(String header, Supplier<String> keys) {
        this.header = Checks.headerName(header);
        this.keys = keys;
    }

    /** A random UUID in Idempotency-Key. Use it only where the server honours that header. */
    public static IdempotencyKey create() {
        return create(Defaults.IDEMPOTENCY_HEADER);
    }

    /** A random UUID in this header. */
    public static IdempotencyKey create(String header) {
        return create(header, () -> UUID.randomUUID().toString());
    }

    /** Keys from this supplier, which runs on the caller's thread. A request that has the header keeps its own. */
    public static IdempotencyKey create(String header, Supplier<String> keys) {
        return new IdempotencyKey(header, keys);
    }

    @Override
    public String name() {
        return "idempotency-key";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).edit(s -> s.set(RetrySettings.IDEMPOTENCY_HEADER, header));
        CallTagger.register(
                options, CallTagger.Kind.IDEMPOTENCY_KEY, new HeaderTagger(header, keys, RetryRules::needsKey));
    }
}
