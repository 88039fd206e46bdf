package dev.kyjvm.dsl

import dev.kyjvm.http.Request
import dev.kyjvm.internal.bridge.Defaults
import dev.kyjvm.plugin.resilience.CircuitBreaker
import dev.kyjvm.plugin.resilience.Hedge
import dev.kyjvm.plugin.resilience.IdempotencyKey
import dev.kyjvm.plugin.resilience.RateLimitStore
import dev.kyjvm.plugin.resilience.RateLimiter
import dev.kyjvm.plugin.resilience.RetryBudget
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/**
 * Stops calling an origin that keeps failing. While its circuit is open, calls fail at once with a
 * [CircuitOpenException][dev.kyjvm.CircuitOpenException]. Create the breaker on a client, so that its calls share the
 * count of failures.
 *
 * ```kotlin
 * val guarded = api.extend { circuitBreaker { failureThreshold = 3; openFor = 30.seconds } }
 * ```
 *
 * @return the breaker, on which you can call [CircuitBreaker.state]
 */
public fun OptionsScope.circuitBreaker(settings: CircuitBreakerScope.() -> Unit = {}): CircuitBreaker =
    CircuitBreaker.create { CircuitBreakerScope(it).settings() }.also(::use)

/**
 * Limits the rate of attempts to each origin with a token bucket. Calls wait in order for a token, and fail with a
 * [RateLimitedException][dev.kyjvm.RateLimitedException] if the queue is full or the wait too long. Create the limiter
 * on a client, so that its calls share the bucket.
 *
 * ```kotlin
 * val polite = api.extend { rateLimiter { perSecond = 20.0 } }
 * ```
 */
public fun OptionsScope.rateLimiter(settings: RateLimiterScope.() -> Unit = {}) {
    use(RateLimiter.create { RateLimiterScope(it).settings() })
}

/**
 * Sends an idempotent request again if it has no answer [after] this time, up to [extraRequests] times, one by default.
 * The first good answer wins, and the other requests are cancelled. See [Hedge].
 */
public fun OptionsScope.hedge(after: Duration, extraRequests: Int = Defaults.HEDGES) {
    use(Hedge.after(after.toJavaDuration(), extraRequests))
}

/**
 * Limits the retries and hedges of all calls to an origin together, so that they do not multiply an outage. Each call
 * earns [ratio] of a retry, 0.1 by default. The budget starts with [reserve] retries, 10 by default, and holds no more.
 */
public fun OptionsScope.retryBudget(ratio: Double = Defaults.BUDGET_RATIO, reserve: Int = Defaults.BUDGET_RESERVE) {
    use(RetryBudget.create(ratio, reserve))
}

/**
 * Gives each POST and PATCH a key that stays the same over its attempts, and lets it be retried. The key comes from
 * [keys] or is a random UUID, and the [header] is Idempotency-Key by default. Use this only if the server honours it.
 */
public fun OptionsScope.idempotencyKey(header: String = Defaults.IDEMPOTENCY_HEADER, keys: (() -> String)? = null) {
    use(if (keys == null) IdempotencyKey.create(header) else IdempotencyKey.create(header, keys))
}

/** The settings of a [CircuitBreaker]. A property reads null until you set it, and cannot be set to null. */
@KyDsl
public class CircuitBreakerScope internal constructor(private val builder: CircuitBreaker.Builder) {
    /** How many failed attempts in a row open the circuit. The default is 5. */
    public var failureThreshold: Int? by setting(builder::failureThreshold)

    /** How long the circuit stays open before one request may probe the server. The default is 5 s. */
    public var openFor: Duration? by timeSetting(builder::openFor)

    /** The statuses that count as failures, as network errors and timeouts do. The default is 500, 502, 503, 504. */
    public var failureStatusCodes: Set<Int>? by setting { builder.failureStatusCodes(*it.toIntArray()) }

    /**
     * Whether an open circuit answers 503 instead of throwing [CircuitOpenException][dev.kyjvm.CircuitOpenException].
     * The default is false.
     */
    public var answerWith503: Boolean? by setting(builder::answerWith503)

    /** Groups requests: those for which the function gives the same text share a circuit. The default is the origin. */
    public fun scope(scope: (Request) -> String) {
        builder.scope(scope)
    }

    /** Adds a listener for each change of a circuit's state. It must not block, and an exception from it is logged. */
    public fun onStateChange(listener: CircuitBreaker.StateListener) {
        builder.onStateChange(listener)
    }
}

/**
 * The settings of a [RateLimiter], which apply to each bucket. A property reads null until you set it, and cannot be
 * set to null.
 */
@KyDsl
public class RateLimiterScope internal constructor(private val builder: RateLimiter.Builder) {
    /** How many tokens the bucket holds, which is the largest burst. The default is 10. */
    public var capacity: Int? by setting(builder::capacity)

    /** How many tokens the bucket gains each second. Each attempt takes one. The default is 5. */
    public var perSecond: Double? by setting(builder::perSecond)

    /** How many calls may wait for a token. With 0, a call fails instead of waiting. The default is 1,000. */
    public var maxQueue: Int? by setting(builder::maxQueue)

    /** A call fails instead of waiting if the next token is further away than this. The default is 60 s. */
    public var maxWait: Duration? by timeSetting(builder::maxWait)

    /** How many attempts may be in flight at once, open streams included. There is no limit by default. */
    public var maxInFlight: Int? by setting(builder::maxInFlight)

    /** Shares the tokens and pauses between machines, as through Redis. The queue and [maxInFlight] stay local. */
    public var store: RateLimitStore? by setting(builder::store)

    /** Groups requests: those for which the function gives the same text share a bucket. The default is the origin. */
    public fun scope(scope: (Request) -> String) {
        builder.scope(scope)
    }
}
