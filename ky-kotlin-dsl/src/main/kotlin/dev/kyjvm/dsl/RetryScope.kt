package dev.kyjvm.dsl

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.RetryPolicy
import dev.kyjvm.internal.bridge.Suspending
import java.util.function.Consumer
import kotlin.time.Duration
import kotlin.time.toJavaDuration
import kotlin.time.toKotlinDuration

/**
 * Changes to the inherited retry policy. A property reads the inherited value until you set it. [RetryPolicy.Builder]
 * is the Java counterpart.
 *
 * ```kotlin
 * api.extend { retry { limit = 5; jitter = true; backoffLimit = 3.seconds } }
 * ```
 */
@KyDsl
public class RetryScope internal constructor(private val options: Options.Builder) {
    private val current: RetryPolicy get() = options.build().retry()

    /** The number of retries after the first attempt. The default is 2. Setting it replaces [limitFrom]. */
    public var limit: Int
        get() = current.limit()
        set(value) {
            change { it.limit(value) }
        }

    /** The methods that are retried. The default is GET, PUT, HEAD, DELETE, OPTIONS, TRACE and QUERY. */
    public var methods: Set<String>
        get() = current.methods()
        set(value) {
            change { it.methods(*value.toTypedArray()) }
        }

    /**
     * The statuses that are retried. The default is 408, 413, 429, 500, 502, 503 and 504. A 413 is retried only if the
     * server names a wait.
     */
    public var statusCodes: Set<Int>
        get() = current.statusCodes()
        set(value) {
            change { it.statusCodes(*value.toIntArray()) }
        }

    /**
     * The statuses for which the server's wait, such as Retry-After, replaces the back-off: 413, 429, 503 by default.
     */
    public var afterStatusCodes: Set<Int>
        get() = current.afterStatusCodes()
        set(value) {
            change { it.afterStatusCodes(*value.toIntArray()) }
        }

    /**
     * Caps the wait that a server asks for. With the default, [Duration.INFINITE], there is no cap, but a wait of over
     * 60 s fails the call instead of being waited.
     */
    public var maxRetryAfter: Duration
        get() = current.maxRetryAfter().toLimit()
        set(value) {
            change { it.maxRetryAfter(value.toJavaLimit()) }
        }

    /** Caps the back-off, but not a wait that the server asks for. The default, [Duration.INFINITE], is no cap. */
    public var backoffLimit: Duration
        get() = current.backoffLimit().toLimit()
        set(value) {
            change { it.backoffLimit(value.toJavaLimit()) }
        }

    /** Whether an attempt that runs into its `timeout` is retried. The default is false. */
    public var retryOnTimeout: Boolean
        get() = current.retryOnTimeout()
        set(value) {
            change { it.retryOnTimeout(value) }
        }

    /**
     * Whether a network error or timeout is retried for any method, if nothing of the attempt was sent. The default is
     * false.
     */
    public var retryUnsent: Boolean
        get() = current.retryUnsent()
        set(value) {
            change { it.retryUnsent(value) }
        }

    /** Whether each back-off is cut to a random share, so that clients do not retry in step. The default is false. */
    public var jitter: Boolean
        get() = current.jitter()
        set(value) {
            change { it.jitter(value) }
        }

    /** Varies each back-off with your own function, which gets the computed delay and returns the one to wait. */
    public fun jitter(jitter: (Duration) -> Duration) {
        change { it.jitter { delay -> jitter(delay.toKotlinDuration()).toJavaDuration() } }
    }

    /** Computes the back-off from the retry's number, counted from 1. The default is 0.3 s, doubling each time. */
    public fun delay(delay: (retry: Int) -> Duration) {
        change { it.delay { retry -> delay(retry).toJavaDuration() } }
    }

    /**
     * Computes the back-off from the failure, which has the request and the number of attempts. It replaces [delay].
     */
    public fun delayFrom(delay: (KyException) -> Duration) {
        change { it.delayFrom { failure -> delay(failure).toJavaDuration() } }
    }

    /** Computes the number of retries from each failure, in place of the fixed [limit]. */
    public fun limitFrom(limit: (KyException) -> Int) {
        change { it.limitFrom(limit) }
    }

    /**
     * Decides whether a failure is retried, once the limit and the method allow a retry. [RetryPolicy.Decision.DEFAULT]
     * leaves the decision to the rest of the policy. Like a hook, it suspends in the caller's coroutine context, and is
     * cancelled with the call.
     */
    public fun shouldRetry(decide: suspend (KyException) -> RetryPolicy.Decision) {
        change { it.shouldRetryAsync(Suspending.retryDecider(decide)) }
    }

    /** What programs that were compiled against 0.1.0 call. */
    @Deprecated("The overload that can suspend takes its place", level = DeprecationLevel.HIDDEN)
    public fun shouldRetry(decide: (KyException) -> RetryPolicy.Decision) {
        change { it.shouldRetry(decide) }
    }

    private fun change(change: Consumer<RetryPolicy.Builder>) {
        options.retry(change)
    }
}

internal fun java.time.Duration?.toLimit(): Duration = this?.toKotlinDuration() ?: Duration.INFINITE

internal fun Duration.toJavaLimit(): java.time.Duration? = if (this == Duration.INFINITE) null else toJavaDuration()
