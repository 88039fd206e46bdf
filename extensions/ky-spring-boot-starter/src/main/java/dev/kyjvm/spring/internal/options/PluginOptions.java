package dev.kyjvm.spring.internal.options;

import dev.kyjvm.Options;
import dev.kyjvm.Plugin;
import dev.kyjvm.plugin.cache.Cache;
import dev.kyjvm.plugin.cache.CacheStore;
import dev.kyjvm.plugin.cache.Dedupe;
import dev.kyjvm.plugin.observe.Logging;
import dev.kyjvm.plugin.observe.RequestId;
import dev.kyjvm.plugin.resilience.CircuitBreaker;
import dev.kyjvm.plugin.resilience.Hedge;
import dev.kyjvm.plugin.resilience.IdempotencyKey;
import dev.kyjvm.plugin.resilience.RateLimiter;
import dev.kyjvm.plugin.resilience.RetryBudget;
import dev.kyjvm.spring.internal.properties.ClientProperties;
import dev.kyjvm.spring.internal.properties.PropertyPath;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** Adds the plugins that a client's properties switch on. */
final class PluginOptions {
    private static final int CACHE_ENTRIES = 100;
    private static final DataSize CACHE_SIZE = DataSize.ofMegabytes(32);
    private static final double BUDGET_RATIO = 0.1;
    private static final int BUDGET_RESERVE = 10;

    private PluginOptions() {}

    static void apply(PropertyPath path, ClientProperties client, Options.Builder options) {
        use(options, path.at("cache"), client.cache(), PluginOptions::cache);
        use(options, path.at("dedupe"), client.dedupe(), (at, toggle) -> Dedupe.create());
        use(options, path.at("circuit-breaker"), client.circuitBreaker(), PluginOptions::circuitBreaker);
        use(options, path.at("rate-limiter"), client.rateLimiter(), PluginOptions::rateLimiter);
        use(options, path.at("retry-budget"), client.retryBudget(), PluginOptions::retryBudget);
        use(options, path.at("hedge"), client.hedge(), PluginOptions::hedge);
        use(options, path.at("idempotency-key"), client.idempotencyKey(), PluginOptions::idempotencyKey);
        use(options, path.at("request-id"), client.requestId(), PluginOptions::requestId);
        use(options, path.at("logging"), client.logging(), PluginOptions::logging);
    }

    private static <T extends ClientProperties.Switchable> void use(
            Options.Builder options,
            PropertyPath path,
            @Nullable T properties,
            BiFunction<PropertyPath, T, Plugin> create) {
        if (properties != null && properties.isOn()) {
            options.use(path.check(() -> create.apply(path, properties)));
        }
    }

    private static Plugin cache(PropertyPath path, ClientProperties.Caching cache) {
        return Cache.create(builder -> {
            path.set("ttl", cache.ttl(), builder::ttl);
            path.set("stale-while-revalidate", cache.staleWhileRevalidate(), builder::staleWhileRevalidate);
            path.set("stale-if-error", cache.staleIfError(), builder::staleIfError);
            builder.store(CacheStore.inMemory(
                    Objects.requireNonNullElse(cache.maxEntries(), CACHE_ENTRIES),
                    Objects.requireNonNullElse(cache.maxSize(), CACHE_SIZE).toBytes()));
        });
    }

    private static Plugin circuitBreaker(PropertyPath path, ClientProperties.Breaker breaker) {
        return CircuitBreaker.create(builder -> {
            path.set("failure-threshold", breaker.failureThreshold(), builder::failureThreshold);
            path.set(
                    "failure-status-codes",
                    breaker.failureStatusCodes(),
                    codes -> builder.failureStatusCodes(ClientOptions.toArray(codes)));
            path.set("open-for", breaker.openFor(), builder::openFor);
        });
    }

    private static Plugin rateLimiter(PropertyPath path, ClientProperties.Limiter limiter) {
        return RateLimiter.create(builder -> {
            path.set("capacity", limiter.capacity(), builder::capacity);
            path.set("per-second", limiter.perSecond(), builder::perSecond);
            path.set("max-queue", limiter.maxQueue(), builder::maxQueue);
            path.set("max-wait", limiter.maxWait(), builder::maxWait);
            path.set("max-in-flight", limiter.maxInFlight(), builder::maxInFlight);
        });
    }

    private static Plugin retryBudget(PropertyPath path, ClientProperties.Budget budget) {
        return path.check(() -> RetryBudget.create(
                Objects.requireNonNullElse(budget.ratio(), BUDGET_RATIO),
                Objects.requireNonNullElse(budget.reserve(), BUDGET_RESERVE)));
    }

    private static Plugin hedge(PropertyPath path, ClientProperties.Hedging hedge) {
        return path.at("after").check(() -> Hedge.after(path.require("after", hedge.after())));
    }

    private static Plugin idempotencyKey(PropertyPath path, ClientProperties.IdHeader key) {
        String header = key.header();
        return header == null ? IdempotencyKey.create() : path.at("header").check(() -> IdempotencyKey.create(header));
    }

    private static Plugin requestId(PropertyPath path, ClientProperties.IdHeader id) {
        String header = id.header();
        return header == null ? RequestId.create() : path.at("header").check(() -> RequestId.create(header));
    }

    private static Plugin logging(PropertyPath path, ClientProperties.Log log) {
        return Logging.create(builder -> {
            path.set("detail", log.detail(), builder::detail);
            path.set("mask-headers", log.maskHeaders(), names -> builder.maskHeaders(names.toArray(String[]::new)));
            path.set("mask-fields", log.maskFields(), names -> builder.maskFields(names.toArray(String[]::new)));
        });
    }
}
