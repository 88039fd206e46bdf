package dev.kyjvm.plugin.cache;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.feature.cache.CacheRules;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Layers;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A private HTTP cache after RFC 9111. It never shares a reply between different credentials.
 * It is thread-safe, and runs at {@link Phase#CACHE}.
 *
 * <pre>{@code
 * api.extend(o -> o.use(Cache.create(c -> c.staleIfError(Duration.ofMinutes(5)))));
 * }</pre>
 */
public final class Cache implements Plugin {
    private final CacheRules rules;

    private Cache(CacheRules rules) {
        this.rules = rules;
    }

    /** A cache in memory, for 100 entries and 32 MiB. Clients that use this object share its entries. */
    public static Cache create() {
        return create(settings -> {});
    }

    /** A cache with these settings. Clients that use this object share its entries. */
    public static Cache create(Consumer<Builder> settings) {
        Builder set = new Builder();
        settings.accept(set);
        return new Cache(
                new CacheRules(set.store, set.ttl, set.staleWhileRevalidate, set.staleIfError, set.methods, set.key));
    }

    /** Drops what is stored for this absolute URL, for all credentials. */
    public CompletableFuture<Void> invalidate(String url) {
        return invalidate(Request.of("GET", url));
    }

    /** For a custom key that reads more than the URL. */
    public CompletableFuture<Void> invalidate(Request request) {
        return rules.invalidate(rules.resource(request, Options.builder().build()))
                .thenRun(() -> {})
                .toCompletableFuture();
    }

    @Override
    public String name() {
        return "cache";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).addBuiltIn(Phase.CACHE, CacheIdentity.NEUTRAL, rules.newStage());
    }

    /** Settings of a cache. */
    public static final class Builder {
        private CacheStore store = CacheStore.inMemory(100, 32L * 1024 * 1024);
        private Duration ttl = Duration.ofSeconds(10);
        private Duration staleWhileRevalidate = Duration.ZERO;
        private Duration staleIfError = Duration.ZERO;
        private Set<String> methods = Checks.methods("GET", "HEAD");
        private Function<Request, String> key = request -> request.url().toString();

        private Builder() {}

        /** In memory by default, for 100 entries and 32 MiB. */
        public Builder store(CacheStore store) {
            this.store = store;
            return this;
        }

        /**
         * The life of a 200 that says nothing on freshness. 10 s by default. Such a reply serves only calls with the
         * same request headers, apart from request ids and trace headers.
         */
        public Builder ttl(Duration ttl) {
            this.ttl = Checks.notNegative("ttl", ttl);
            return this;
        }

        /** For replies without that directive. None by default. */
        public Builder staleWhileRevalidate(Duration window) {
            staleWhileRevalidate = Checks.notNegative("staleWhileRevalidate", window);
            return this;
        }

        /** For replies without that directive. None by default. */
        public Builder staleIfError(Duration window) {
            staleIfError = Checks.notNegative("staleIfError", window);
            return this;
        }

        /** GET and HEAD by default. */
        public Builder methods(String... methods) {
            this.methods = Checks.methods(methods);
            return this;
        }

        /** Stands in for the URL. The origin, method, body and credentials still tell entries apart. */
        public Builder key(Function<Request, String> key) {
            this.key = key;
            return this;
        }
    }
}
