package dev.kyjvm.internal.feature.retry;

import dev.kyjvm.AddressRefusedException;
import dev.kyjvm.CircuitOpenException;
import dev.kyjvm.HttpStatusException;
import dev.kyjvm.KyException;
import dev.kyjvm.NetworkException;
import dev.kyjvm.RateLimitedException;
import dev.kyjvm.RequestTimeoutException;
import dev.kyjvm.RetryPolicy;
import dev.kyjvm.http.Request;
import dev.kyjvm.internal.access.Backdoor;
import dev.kyjvm.internal.feature.redirect.RedirectRefusal;
import dev.kyjvm.internal.options.Checks;
import dev.kyjvm.internal.options.Hook;
import dev.kyjvm.internal.request.Methods;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;

/** Decides whether a failure is retried, and after what wait. Never changed once a RetryPolicy holds it. */
public final class RetryRules implements Cloneable {
    private static final Duration FIRST_DELAY = Duration.ofMillis(300);
    private static final Duration LONGEST_UNCAPPED_WAIT = Duration.ofSeconds(60);
    private static final int MOST_DOUBLINGS = 30;

    public int limit = 2;
    public @Nullable Function<KyException, Integer> computedLimit;
    public Set<String> methods = Methods.IDEMPOTENT;
    public Set<Integer> statusCodes = Checks.statuses(408, 413, 429, 500, 502, 503, 504);
    public Set<Integer> afterStatusCodes = Checks.statuses(413, 429, 503);
    public @Nullable Duration maxRetryAfter;
    public @Nullable Duration backoffLimit;
    public Function<KyException, Duration> delay =
            failure -> FIRST_DELAY.multipliedBy(1L << Math.min(failure.attempts() - 1, MOST_DOUBLINGS));
    public @Nullable UnaryOperator<Duration> jitter;
    public boolean retryOnTimeout;
    public boolean retryUnsent;
    public Function<KyException, RetryPolicy.Decision> shouldRetry = failure -> RetryPolicy.Decision.DEFAULT;

    /** Where it is set, it is asked in place of {@link #shouldRetry}. */
    public Hook.@Nullable Action shouldRetryAsync;

    public static RetryRules of(RetryPolicy policy) {
        return Backdoor.open(RetryPolicy.class, policy, RetryRules.class);
    }

    public static Duration randomShare(Duration delay) {
        return Duration.ofMillis((long) (ThreadLocalRandom.current().nextDouble() * delay.toMillis()));
    }

    public static boolean needsKey(Request request) {
        return request.method().equals("POST") || request.method().equals("PATCH");
    }

    public RetryRules copy() {
        try {
            return (RetryRules) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Whether the limit, the method and the kind of failure leave the decision to {@link #waitAfter}. */
    public boolean allowsRetry(KyException failure, boolean sentNothing, @Nullable String idempotencyHeader) {
        Request request = failure.request();
        boolean hasKey = idempotencyHeader != null
                && needsKey(request)
                && request.headers().contains(idempotencyHeader);
        boolean mayRepeat = hasKey
                || methods.contains(request.method().toUpperCase(Locale.ROOT))
                || isRetriedAsUnsent(failure, sentNothing);
        return withinLimit(failure)
                && mayRepeat
                && !(failure instanceof CircuitOpenException)
                && !(failure instanceof RateLimitedException)
                && !(failure instanceof AddressRefusedException);
    }

    /** The wait before the next attempt, or null if there is none. The decision is that of shouldRetry. */
    public @Nullable Duration waitAfter(KyException failure, boolean sentNothing, RetryPolicy.Decision decision) {
        Duration asked = failure instanceof HttpStatusException error && afterStatusCodes.contains(error.status())
                ? error.retryAfter().orElse(null)
                : null;
        boolean isRetried = decision == RetryPolicy.Decision.DEFAULT
                ? isPassing(failure, asked != null) || isRetriedAsUnsent(failure, sentNothing)
                : decision == RetryPolicy.Decision.RETRY;
        if (!isRetried) {
            return null;
        }
        return asked == null ? backoff(failure) : serversWait(asked);
    }

    /** What is waited of the time that a server asked for; null if that is too long. */
    public @Nullable Duration serversWait(Duration asked) {
        return maxRetryAfter == null && asked.compareTo(LONGEST_UNCAPPED_WAIT) > 0
                ? null
                : capped(asked, maxRetryAfter);
    }

    /** The wait before a retry that a hook forced, or null past the limit. */
    public @Nullable Duration waitAfterForced(KyException failure, @Nullable Duration ownDelay) {
        if (!withinLimit(failure)) {
            return null;
        }
        return ownDelay == null ? backoff(failure) : ownDelay;
    }

    private boolean withinLimit(KyException failure) {
        return failure.attempts() <= (computedLimit == null ? limit : computedLimit.apply(failure));
    }

    /** Whether the failure is of a kind that may pass, whatever the limit and the method. */
    public boolean mayPass(KyException failure) {
        return failure instanceof RequestTimeoutException
                || failure instanceof CircuitOpenException
                || failure instanceof RateLimitedException
                || isPassing(failure, false);
    }

    private boolean isPassing(KyException failure, boolean serverGaveWait) {
        if (failure instanceof HttpStatusException error) {
            return statusCodes.contains(error.status()) && (error.status() != 413 || serverGaveWait);
        }
        if (failure instanceof NetworkException) {
            return !isPermanent(failure);
        }
        return failure instanceof RequestTimeoutException && retryOnTimeout;
    }

    private boolean isRetriedAsUnsent(KyException failure, boolean sentNothing) {
        boolean isOutage = failure instanceof NetworkException || failure instanceof RequestTimeoutException;
        return retryUnsent && sentNothing && isOutage && !isPermanent(failure);
    }

    private static boolean isPermanent(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException
                    || cause instanceof SSLPeerUnverifiedException
                    || cause instanceof RedirectRefusal) {
                return true;
            }
        }
        return false;
    }

    private Duration backoff(KyException failure) {
        Duration wait = usable("delay", delay.apply(failure), failure);
        return capped(jitter == null ? wait : usable("jitter", jitter.apply(wait), failure), backoffLimit);
    }

    private static Duration usable(String function, @Nullable Duration wait, KyException failure) {
        if (wait == null || wait.isNegative()) {
            throw new IllegalArgumentException("The retry " + function + " must be zero or more, not " + wait, failure);
        }
        return wait;
    }

    private static Duration capped(Duration wait, @Nullable Duration cap) {
        return cap != null && cap.compareTo(wait) < 0 ? cap : wait;
    }
}
