package dev.kyjvm.plugin.resilience;

import dev.kyjvm.Options;
import dev.kyjvm.Phase;
import dev.kyjvm.Plugin;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.feature.breaker.BreakerSettings;
import dev.kyjvm.internal.feature.breaker.CircuitBreakerStage;
import dev.kyjvm.internal.feature.breaker.Circuits;
import dev.kyjvm.internal.options.Checks;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Stops calling a host that keeps failing, and lets one probe through now and then. Each attempt counts.
 * While it is open, a call fails with a {@link dev.kyjvm.CircuitOpenException} and nothing is sent. It is thread-safe,
 * and runs at {@link Phase#CIRCUIT_BREAKER}.
 *
 * <pre>{@code
 * CircuitBreaker breaker = CircuitBreaker.create(b -> b.failureThreshold(3).openFor(Duration.ofSeconds(30)));
 * api.extend(o -> o.use(breaker));
 * }</pre>
 */
public final class CircuitBreaker implements Plugin {
    private final Circuits circuits;
    private final CircuitBreakerStage stage;

    /** The state of one scope's circuit. */
    public enum State {
        /** Requests pass, and failures in a row are counted. */
        CLOSED,
        /** Requests are refused until {@code openFor} has passed. */
        OPEN,
        /** One probe may be out, and other requests are refused. Its result closes the circuit, or opens it again. */
        HALF_OPEN
    }

    /** It must be quick and must not block. Its exception is logged. */
    @FunctionalInterface
    public interface StateListener {
        /** Is told of each change of a scope's circuit, in order. */
        void onStateChange(String scope, State from, State to);
    }

    private CircuitBreaker(BreakerSettings settings) {
        circuits = new Circuits(settings);
        stage = new CircuitBreakerStage(settings, circuits);
    }

    /** Opens after 5 failures in a row, for 5 s. Clients that use this object share its circuits. */
    public static CircuitBreaker create() {
        return create(settings -> {});
    }

    /** A breaker with these settings. Clients that use this object share its circuits. */
    public static CircuitBreaker create(Consumer<Builder> settings) {
        Builder builder = new Builder();
        settings.accept(builder);
        return new CircuitBreaker(builder.settings);
    }

    /** By default a scope is an origin, such as {@code https://api.example.com}. */
    public State state(String scope) {
        return circuits.state(scope);
    }

    @Override
    public String name() {
        return "circuit-breaker";
    }

    /** The lowest, so that its stage is the first at its phase. */
    @Override
    public int priority() {
        return Integer.MIN_VALUE;
    }

    @Override
    public void configure(Options.Builder options) {
        options.interceptAttemptAsync(Phase.CIRCUIT_BREAKER, stage);
    }

    /** Settings of a breaker. */
    public static final class Builder {
        private final BreakerSettings settings = new BreakerSettings();

        private Builder() {}

        /** Names the circuit that a request counts for. By default that is the URL's origin. It must not block. */
        public Builder scope(Function<Request, String> scope) {
            settings.scope = scope;
            return this;
        }

        /** The failures in a row that open it. 5 by default. */
        public Builder failureThreshold(int failures) {
            Checks.atLeast("failureThreshold", 1, failures);
            settings.failureThreshold = failures;
            return this;
        }

        /** The time until a probe. 5 s by default. */
        public Builder openFor(Duration time) {
            settings.openFor = Checks.positive("openFor", time);
            return this;
        }

        /** What counts beside network errors and timeouts. 500, 502, 503 and 504 by default. */
        public Builder failureStatusCodes(int... statuses) {
            settings.failureStatusCodes = Checks.statuses(statuses);
            return this;
        }

        /** Answers 503 while it is open, rather than throwing CircuitOpenException. */
        public Builder answerWith503(boolean enabled) {
            settings.answersWhenOpen = enabled;
            return this;
        }

        /** Adds a listener of changes. */
        public Builder onStateChange(StateListener listener) {
            settings.listeners.add(listener);
            return this;
        }
    }
}
