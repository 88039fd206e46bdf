package dev.kyjvm;

import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.feature.retry.RetryRules;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Hook;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * When a failed attempt is tried again, and after what wait. Immutable.
 *
 * <pre>{@code
 * api.extend(o -> o.retry(r -> r.limit(4).jitter(true).backoffLimit(Duration.ofSeconds(5))));
 * }</pre>
 */
public final class RetryPolicy {
    static {
        Backdoor.install(RetryPolicy.class, policy -> policy.rules);
    }

    private static final RetryPolicy DEFAULTS = new RetryPolicy(new RetryRules());

    private final RetryRules rules;

    private RetryPolicy(RetryRules rules) {
        this.rules = rules;
    }

    /** Two retries of idempotent requests, after 0.3 s and 0.6 s, for network errors and the usual statuses. */
    public static RetryPolicy defaults() {
        return DEFAULTS;
    }

    /** The fixed limit; a computed one takes its place. */
    public int limit() {
        return rules.limit;
    }

    /** The methods that are retried, in upper case. Unmodifiable. */
    public Set<String> methods() {
        return rules.methods;
    }

    /** The statuses that are retried. Unmodifiable. */
    public Set<Integer> statusCodes() {
        return rules.statusCodes;
    }

    /** The statuses on which the server's own wait is obeyed. Unmodifiable. */
    public Set<Integer> afterStatusCodes() {
        return rules.afterStatusCodes;
    }

    /** The cap on the server's wait. Where it is null, a wait of over 60 s fails the call. */
    public @Nullable Duration maxRetryAfter() {
        return rules.maxRetryAfter;
    }

    /** The cap on the policy's own delay; null for none. */
    public @Nullable Duration backoffLimit() {
        return rules.backoffLimit;
    }

    /** Whether an attempt that has run into {@code timeout} is retried. */
    public boolean retryOnTimeout() {
        return rules.retryOnTimeout;
    }

    /** Whether an attempt that has failed before anything was sent is retried for any method. */
    public boolean retryUnsent() {
        return rules.retryUnsent;
    }

    /** Whether delays are changed by jitter of either kind. */
    public boolean jitter() {
        return rules.jitter != null;
    }

    /** What {@link Builder#shouldRetry} answers. */
    public enum Decision {
        /** Retry, whatever the error or status. */
        RETRY,
        /** Fail the call with this error. */
        FAIL,
        /** Leave it to the rest of the policy. */
        DEFAULT
    }

    /** Changes to an inherited policy; what is not set stays. */
    public static final class Builder {
        private final List<Consumer<RetryRules>> edits = new ArrayList<>();

        Builder() {}

        /** The number of retries after the first attempt. 2 by default. */
        public Builder limit(int limit) {
            Checks.notNegative("The retry limit", limit);
            return edit(r -> r.limit = limit).edit(r -> r.computedLimit = null);
        }

        /** Computes the limit from each failure, which holds the request. */
        public Builder limitFrom(Function<KyException, Integer> limit) {
            return edit(r -> r.computedLimit = limit);
        }

        /** By default GET, PUT, HEAD, DELETE, OPTIONS, TRACE and QUERY. */
        public Builder methods(String... methods) {
            Set<String> names = Checks.methods(Arrays.stream(methods)
                    .map(name -> name.toUpperCase(Locale.ROOT))
                    .toArray(String[]::new));
            return edit(r -> r.methods = Collections.unmodifiableSet(names));
        }

        /** By default 408, 413, 429, 500, 502, 503 and 504. */
        public Builder statusCodes(int... codes) {
            Set<Integer> statuses = Checks.statuses(codes);
            return edit(r -> r.statusCodes = statuses);
        }

        /** The statuses on which the server's own wait is obeyed. By default 413, 429 and 503. */
        public Builder afterStatusCodes(int... codes) {
            Set<Integer> statuses = Checks.statuses(codes);
            return edit(r -> r.afterStatusCodes = statuses);
        }

        /** Caps the server's wait. With no cap (null), a wait over 60 s fails the call instead. */
        public Builder maxRetryAfter(@Nullable Duration cap) {
            notNegative("maxRetryAfter", cap);
            return edit(r -> r.maxRetryAfter = cap);
        }

        /** Caps the policy's own delay; null is no cap. */
        public Builder backoffLimit(@Nullable Duration cap) {
            notNegative("backoffLimit", cap);
            return edit(r -> r.backoffLimit = cap);
        }

        /** The delay before each retry, counted from 1. By default 0.3 s, doubling. */
        public Builder delay(IntFunction<Duration> delay) {
            return delayFrom(failure -> delay.apply(failure.attempts()));
        }

        /** Computes the delay from the failure, which holds the request and the number of attempts. */
        public Builder delayFrom(Function<KyException, Duration> delay) {
            return edit(r -> r.delay = delay);
        }

        /** Full jitter: a random share of each delay. */
        public Builder jitter(boolean enabled) {
            return enabled ? jitter(RetryRules::randomShare) : edit(r -> r.jitter = null);
        }

        /** Changes each delay by this function, before {@link #backoffLimit} caps it. It must give zero or more. */
        public Builder jitter(UnaryOperator<Duration> jitter) {
            return edit(r -> r.jitter = jitter);
        }

        /** Whether an attempt that has run into {@code timeout} is retried. Off by default. */
        public Builder retryOnTimeout(boolean enabled) {
            return edit(r -> r.retryOnTimeout = enabled);
        }

        /**
         * Whether a network error or timeout is retried for any method, if the engine has proved that nothing of the
         * attempt was sent. It needs no {@link #retryOnTimeout}. The limit and the budget still apply, and a refused
         * certificate or a one-shot body is not retried. Off by default.
         */
        public Builder retryUnsent(boolean enabled) {
            return edit(r -> r.retryUnsent = enabled);
        }

        /**
         * Asked once the limit and the method allow a retry; it overrides the other checks. It must not block. It
         * replaces an earlier {@link #shouldRetryAsync}.
         */
        public Builder shouldRetry(Function<KyException, Decision> decide) {
            return edit(r -> r.shouldRetry = decide).edit(r -> r.shouldRetryAsync = null);
        }

        /**
         * Like {@link #shouldRetry}, and in its place, for a function that returns a future and holds no thread while it
         * waits. It runs as a hook does, in the caller's context. If the call is cancelled or runs into its
         * {@code totalTimeout}, the future is cancelled, so do not return one that other code waits for.
         */
        public Builder shouldRetryAsync(Function<KyException, ? extends CompletionStage<Decision>> decide) {
            Objects.requireNonNull(decide, "shouldRetryAsync needs a function");
            // The Kotlin DSL passes a suspend lambda in this guise.
            Hook.Action action = decide instanceof Hook.Action suspending
                    ? suspending
                    : (Hook.Async) (failure, call) -> Objects.requireNonNull(
                            decide.apply((KyException) failure), "shouldRetryAsync must return a future, not null");
            return edit(r -> r.shouldRetryAsync = action);
        }

        UnaryOperator<RetryPolicy> changes() {
            List<Consumer<RetryRules>> changes = new ArrayList<>(edits);
            return policy -> {
                RetryRules rules = policy.rules.copy();
                changes.forEach(change -> change.accept(rules));
                return new RetryPolicy(rules);
            };
        }

        private Builder edit(Consumer<RetryRules> change) {
            edits.add(change);
            return this;
        }

        private static void notNegative(String option, @Nullable Duration value) {
            if (value != null) {
                Checks.notNegative(option, value);
            }
        }
    }
}
