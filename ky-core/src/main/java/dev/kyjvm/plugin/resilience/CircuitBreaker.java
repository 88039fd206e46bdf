package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.collections.Copies;
import dev.kyjvm.internal.feature.breaker.Breakers;
import dev.kyjvm.internal.feature.breaker.CircuitBreakerStage;
import dev.kyjvm.internal.feature.retry.RetryRules;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.options.Layers;
import dev.kyjvm.spi.CacheIdentity;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/** Stops calling a host that keeps failing, and lets one probe through now and then. Each attempt counts. */
public final class CircuitBreaker implements Plugin {
    private final Breakers breakers;

    public enum State {
        CLOSED,
        OPEN,
        HALF_OPEN
    }

    /** It must be quick and must not block. Its exception is logged. */
    @FunctionalInterface
    public interface StateListener {
        void onStateChange(String scope, State from, State to);
    }

    private CircuitBreaker(Breakers breakers) {
        this.breakers = breakers;
    }

    public static CircuitBreaker create() {
        return create(settings -> {});
    }

    public static CircuitBreaker create(Consumer<Builder> settings) {
        Builder builder = new Builder();
        settings.accept(builder);
        return new CircuitBreaker(builder.breakers);
    }

    /** By default a scope is an origin, such as {@code https://api.example.com}. */
    public State state(String scope) {
        return breakers.state(scope);
    }

    @Override
    public String name() {
        return "circuit-breaker";
    }

    @Override
    public void configure(Options.Builder options) {
        Layers.of(options)
                .add(Hook.stage(Phase.CIRCUIT_BREAKER, null, CacheIdentity.NEUTRAL, new CircuitBreakerStage(breakers)));
    }

    /** Settings of a breaker. */
    public static final class Builder {
        private final Breakers breakers = new Breakers();

        private Builder() {}

        public Builder scope(Function<Request, String> scope) {
            breakers.scope = scope;
            return this;
        }

        /** The failures in a row that open it. 5 by default. */
        public Builder failureThreshold(int failures) {
            Checks.atLeast("failureThreshold", 1, failures);
            breakers.failureThreshold = failures;
            return this;
        }

        /** The time until a probe. 5 s by default. */
        public Builder openFor(Duration time) {
            breakers.openFor = Checks.positive("openFor", time);
            return this;
        }

        /** What counts beside network errors and timeouts. 500, 502, 503 and 504 by default. */
        public Builder failureStatusCodes(int... statuses) {
            breakers.failureStatusCodes = RetryRules.statuses(statuses);
            return this;
        }

        /** Answers 503 while it is open, rather than throwing CircuitOpenException. */
        public Builder answerWith503(boolean enabled) {
            breakers.answersWhenOpen = enabled;
            return this;
        }

        public Builder onStateChange(StateListener listener) {
            breakers.listeners = Copies.plus(breakers.listeners, listener);
            return this;
        }
    }
}
