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

/** Uses a new breaker, and gives it, for `state`. */
public fun OptionsScope.circuitBreaker(settings: CircuitBreakerScope.() -> Unit = {}): CircuitBreaker =
    CircuitBreaker.create { CircuitBreakerScope(it).settings() }.also(::use)

public fun OptionsScope.rateLimiter(settings: RateLimiterScope.() -> Unit = {}) {
    use(RateLimiter.create { RateLimiterScope(it).settings() })
}

/** See [Hedge]. */
public fun OptionsScope.hedge(after: Duration, extraRequests: Int = Defaults.HEDGES) {
    use(Hedge.after(after.toJavaDuration(), extraRequests))
}

/** See [RetryBudget]. */
public fun OptionsScope.retryBudget(ratio: Double = Defaults.BUDGET_RATIO, reserve: Int = Defaults.BUDGET_RESERVE) {
    use(RetryBudget.create(ratio, reserve))
}

/** See [IdempotencyKey]. */
public fun OptionsScope.idempotencyKey(header: String = Defaults.IDEMPOTENCY_HEADER, keys: (() -> String)? = null) {
    use(if (keys == null) IdempotencyKey.create(header) else IdempotencyKey.create(header, keys))
}

/** [CircuitBreaker.Builder] describes each setting. */
@KyDsl
public class CircuitBreakerScope internal constructor(private val builder: CircuitBreaker.Builder) {
    public var failureThreshold: Int? by setting(builder::failureThreshold)
    public var openFor: Duration? by timeSetting(builder::openFor)
    public var failureStatusCodes: Set<Int>? by setting { builder.failureStatusCodes(*it.toIntArray()) }
    public var answerWith503: Boolean? by setting(builder::answerWith503)

    public fun scope(scope: (Request) -> String) {
        builder.scope(scope)
    }

    public fun onStateChange(listener: CircuitBreaker.StateListener) {
        builder.onStateChange(listener)
    }
}

/** [RateLimiter.Builder] describes each setting. */
@KyDsl
public class RateLimiterScope internal constructor(private val builder: RateLimiter.Builder) {
    public var capacity: Int? by setting(builder::capacity)
    public var perSecond: Double? by setting(builder::perSecond)
    public var maxQueue: Int? by setting(builder::maxQueue)
    public var maxWait: Duration? by timeSetting(builder::maxWait)
    public var maxInFlight: Int? by setting(builder::maxInFlight)
    public var store: RateLimitStore? by setting(builder::store)

    public fun scope(scope: (Request) -> String) {
        builder.scope(scope)
    }
}
