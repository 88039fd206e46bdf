package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.feature.ratelimit.RateRules;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Layers;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A token bucket for each origin. Each attempt takes a token; those that must wait are served in order. The bucket is
 * paused by a 429 that names a wait, by a 403 with Retry-After, and by any reply that reports a used-up quota.
 * It is thread-safe, and runs at {@link Phase#RATE_LIMIT}.
 *
 * <pre>{@code
 * api.extend(o -> o.use(RateLimiter.create(r -> r.perSecond(20).maxInFlight(8))));
 * }</pre>
 */
public final class RateLimiter implements Plugin {
    private final Hook.Action stage;

    private RateLimiter(RateRules rules) {
        this.stage = rules.newStage();
    }

    /** Allows 10 requests at once, and then 5 a second. Clients that use this object share its buckets. */
    public static RateLimiter create() {
        return create(settings -> {});
    }

    /** A limiter with these settings. Clients that use this object share its buckets. */
    public static RateLimiter create(Consumer<Builder> settings) {
        Builder builder = new Builder();
        settings.accept(builder);
        return new RateLimiter(builder.rules);
    }

    @Override
    public String name() {
        return "rate-limiter";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options).addBuiltIn(Phase.RATE_LIMIT, CacheIdentity.NEUTRAL, stage);
    }

    /** Settings of a limiter. Each holds for one scope. */
    public static final class Builder {
        private final RateRules rules = new RateRules();

        private Builder() {}

        /** Names the bucket that a request draws from. By default that is the URL's origin. It must not block. */
        public Builder scope(Function<Request, String> scope) {
            rules.scope = scope;
            return this;
        }

        /** The largest burst. 10 by default. */
        public Builder capacity(int tokens) {
            Checks.atLeast("capacity", 1, tokens);
            rules.capacity = tokens;
            return this;
        }

        /** 5 by default. */
        public Builder perSecond(double tokens) {
            if (!Double.isFinite(tokens) || tokens <= 0) {
                throw new IllegalArgumentException("perSecond must be positive, not " + tokens);
            }
            rules.perSecond = tokens;
            return this;
        }

        /** How many calls may wait; 0 fails at once. 1,000 by default. */
        public Builder maxQueue(int calls) {
            Checks.atLeast("maxQueue", 0, calls);
            rules.maxQueue = calls;
            return this;
        }

        /** A call fails where the next token is further off than this, as in a server's long pause. 60 s by default. */
        public Builder maxWait(Duration wait) {
            rules.maxWait = Checks.positive("maxWait", wait);
            return this;
        }

        /** Caps the attempts in flight, open streams included. No cap by default. */
        public Builder maxInFlight(int calls) {
            Checks.atLeast("maxInFlight", 1, calls);
            rules.maxInFlight = calls;
            return this;
        }

        /** Shares the tokens and pauses. The queue and the cap stay local. */
        public Builder store(RateLimitStore store) {
            rules.store = store;
            return this;
        }
    }
}
