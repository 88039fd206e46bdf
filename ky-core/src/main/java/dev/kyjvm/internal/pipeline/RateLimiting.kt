package dev.kyjvm.internal.pipeline

import dev.kyjvm.RateLimitedException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.ratelimit.Bucket
import dev.kyjvm.internal.feature.ratelimit.RateRules
import dev.kyjvm.internal.format.bytes.Digests
import dev.kyjvm.internal.options.CallSettings
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.Semaphore
import kotlinx.coroutines.sync.withLock
import java.time.Duration
import java.time.Instant
import java.util.concurrent.atomic.AtomicInteger

private const val LANES_BETWEEN_SWEEPS = 256
private val SLOW_STORE = Duration.ofMillis(500)
private val STORE_REST = Duration.ofSeconds(5)

internal suspend fun RunningCall.rateLimited(request: Request, next: Stages): Response {
    val rules = settings[RateRules.KEY] ?: return next(request)
    val lane = enterLane(rules, rules.scope.apply(request))
    var admitted = false
    val leave = {
        if (admitted) lane.permits.release()
        lane.users.decrementAndGet()
    }
    var stream: RunningExchange? = null
    try {
        lane.admit(this)
        admitted = true
        val response = next(request)
        rules.pauseAskedBy(response, settings[CallSettings.CLOCK].instant())?.let { lane.pause(this, it) }
        stream = ResponseMetadata.of(response).stream as RunningExchange?
        return response
    } finally {
        if (stream == null) leave() else stream.whenClosed { leave() }
    }
}

private fun RunningCall.enterLane(rules: RateRules, scope: String): Lane = synchronized(rules.lanes) {
    val now = settings[CallSettings.CLOCK].instant()
    if (scope !in rules.lanes && rules.lanes.size % LANES_BETWEEN_SWEEPS == 0) {
        rules.lanes.values.removeIf { (it as Lane).users.get() == 0 && it.bucket.isAtRest(now) }
    }
    (rules.lanes.getOrPut(scope) { Lane(rules, scope, now) } as Lane).also { it.users.incrementAndGet() }
}

/**
 * The calls of one scope. Only the first in line takes a token, so one that is cancelled while it waits spends none.
 */
private class Lane(private val rules: RateRules, scope: String, now: Instant) {
    val users = AtomicInteger()
    val bucket = Bucket(rules.capacity, rules.perSecond, now)
    val permits = Semaphore(rules.maxInFlight)
    private val key = Digests.sha256(scope)
    private val waiting = AtomicInteger()
    private val line = Mutex()

    suspend fun admit(call: RunningCall) {
        var wait: Duration? = null
        if (waiting.get() == 0 && permits.tryAcquire()) {
            wait = keepingPermitIf({ it.isZero }) { take(call) }
            if (wait.isZero) return
        }
        try {
            if (waiting.incrementAndGet() > rules.maxQueue) {
                throw RateLimitedException("the rate limiter has no room to wait; maxQueue sets this limit", wait, call)
            }
            line.withLock {
                permits.acquire()
                keepingPermitIf({ true }) { awaitToken(call) }
            }
        } finally {
            waiting.decrementAndGet()
        }
    }

    suspend fun pause(call: RunningCall, time: Duration) {
        bucket.pause(call.settings[CallSettings.CLOCK].instant() + time)
        rules.store?.let { call.askStore { it.pause(key, time) } }
    }

    private suspend fun awaitToken(call: RunningCall) {
        while (true) {
            val wait = take(call)
            if (wait.isZero) return
            if (wait > rules.maxWait) {
                throw RateLimitedException(
                    "the next token is ${wait.toMillis()} ms off; maxWait sets this limit",
                    wait,
                    call,
                )
            }
            call.scheduler.sleep(wait)
        }
    }

    private suspend fun take(call: RunningCall): Duration {
        currentCoroutineContext().ensureActive()
        val clock = call.settings[CallSettings.CLOCK]
        val asked = clock.instant()
        val store = rules.store?.takeIf { asked >= rules.storeRestsUntil && bucket.pauseLeft(asked).isZero }
            ?: return bucket.take(asked)
        call.askStore { store.take(key, rules.capacity, rules.perSecond) }?.let { return it }
        // Each in the line would otherwise wait out the store's timeout in turn.
        if (Duration.between(asked, clock.instant()) >= SLOW_STORE) rules.storeRestsUntil = clock.instant() + STORE_REST
        return bucket.take(clock.instant())
    }

    private inline fun <T> keepingPermitIf(keeps: (T) -> Boolean, block: () -> T): T {
        val result = runCatching(block)
        if (!result.fold(keeps) { false }) permits.release()
        return result.getOrThrow()
    }
}
