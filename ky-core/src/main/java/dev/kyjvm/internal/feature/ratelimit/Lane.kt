package dev.kyjvm.internal.feature.ratelimit

import dev.kyjvm.RateLimitedException
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.askStore
import dev.kyjvm.internal.coroutines.sleep
import dev.kyjvm.internal.format.bytes.Digests
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.Semaphore
import kotlinx.coroutines.sync.withLock
import java.time.Duration
import java.time.Instant
import java.util.concurrent.atomic.AtomicInteger

private val SLOW_STORE = Duration.ofMillis(500)
private val STORE_REST = Duration.ofSeconds(5)

/**
 * The requests of one scope. Only the first in line takes a token, so one that is cancelled while it waits spends none.
 */
internal class Lane(private val rules: RateRules, val scope: String, now: Instant) {
    private val storeKey = Digests.sha256(scope)
    private val bucket = Bucket(rules.capacity, rules.perSecond, now)
    private val places = Semaphore(rules.maxInFlight)
    private val line = Mutex()
    private val waiting = AtomicInteger()

    /** The requests that wait or are in flight. */
    private val users = AtomicInteger()

    fun enter() {
        users.incrementAndGet()
    }

    fun leave(wasAdmitted: Boolean) {
        if (wasAdmitted) places.release()
        users.decrementAndGet()
    }

    /** Whether a new lane would do the same, so that this one can be dropped. */
    fun isAtRest(now: Instant): Boolean = users.get() == 0 && bucket.isAtRest(now)

    /** Returns with a place and a token. Where it fails, it holds neither. */
    suspend fun admit(call: CallContext) {
        var wait: Duration? = null
        if (waiting.get() == 0 && places.tryAcquire()) {
            wait = releasingPlaceOnFailure { takeToken(call) }
            if (wait.isZero) return
            places.release()
        }
        try {
            if (waiting.incrementAndGet() > rules.maxQueue) {
                throw RateLimitedException("the rate limiter has no room to wait; maxQueue sets this limit", wait, call)
            }
            line.withLock {
                places.acquire()
                releasingPlaceOnFailure { awaitToken(call) }
            }
        } finally {
            waiting.decrementAndGet()
        }
    }

    suspend fun pause(call: CallContext, time: Duration) {
        bucket.pause(call.now() + time)
        rules.store?.let { store -> call.askStore { store.pause(storeKey, time) } }
    }

    suspend fun awaitToken(call: CallContext) {
        while (true) {
            val wait = takeToken(call)
            if (wait.isZero) return
            if (wait > rules.maxWait) {
                val what = "the next token is ${wait.toMillis()} ms off; maxWait sets this limit"
                throw RateLimitedException(what, wait, call)
            }
            call.scheduler().sleep(wait)
        }
    }

    /** Takes a token and gives zero, or gives the time to the next. The local bucket stands in for a failing store. */
    private suspend fun takeToken(call: CallContext): Duration {
        currentCoroutineContext().ensureActive()
        val asked = call.now()
        val store = rules.store
        if (store == null || asked < rules.storeRestsUntil || !bucket.pauseLeft(asked).isZero) return bucket.take(asked)
        val wait = call.askStore { store.take(storeKey, rules.capacity, rules.perSecond) }
        if (wait != null) return wait
        val now = call.now()
        // Each in the line would otherwise wait out the store's timeout in turn.
        if (Duration.between(asked, now) >= SLOW_STORE) rules.storeRestsUntil = now + STORE_REST
        return bucket.take(now)
    }

    private inline fun <T> releasingPlaceOnFailure(block: () -> T): T =
        runCatching(block).onFailure { places.release() }.getOrThrow()
}
