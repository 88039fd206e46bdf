package dev.kyjvm.internal.pipeline

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.feature.hedge.HedgeSettings
import dev.kyjvm.internal.feature.retry.RetryRules
import dev.kyjvm.internal.feature.retry.RetrySettings
import dev.kyjvm.internal.options.ProgressSettings
import kotlinx.coroutines.cancelChildren
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import java.time.Duration
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/**
 * The first answer that asks for no retry wins. Failures wait for the requests that are still out, and the last one
 * counts.
 */
internal suspend fun RunningCall.hedged(request: Request, next: Stages): Response {
    val delay = settings[HedgeSettings.DELAY]
    val canRace = !reading.streams && !ProgressSettings.hasListeners(options()) && request.body()?.inMemory() != false
    if (delay == null || !canRace || !RetryRules.isIdempotent(request.method())) return next(request)
    // A calling thread can run only one request's interceptors at a time, so it gets the first, and workers the rest.
    val callingThread = currentCoroutineContext().callingThread
        ?: return race(request, next, delay, EmptyCoroutineContext)
    return onJavaThreads { race(request, next, delay, callingThread) }
}

private suspend fun RunningCall.race(
    request: Request,
    next: Stages,
    delay: Duration,
    placeOfFirst: CoroutineContext,
): Response = scoped {
    val results = Channel<Result<Response>>(Channel.UNLIMITED)
    val out = AtomicInteger()
    fun send(place: CoroutineContext = EmptyCoroutineContext) {
        out.incrementAndGet()
        launch(place) { results.trySend(runCatching { next(request) }) }
    }
    send(placeOfFirst)
    launch {
        repeat(settings[HedgeSettings.EXTRA_REQUESTS]) {
            scheduler.sleep(delay)
            if (settings[RetrySettings.BUDGET]?.trySpend(request) != false) send()
        }
    }
    var result: Result<Response>
    do {
        result = results.receive()
        val isFinal =
            result.fold({ it.status() < 500 && it.status() != 408 && it.status() != 429 }, { it !is KyException })
    } while (out.decrementAndGet() > 0 && !isFinal)
    coroutineContext.cancelChildren()
    result.getOrThrow()
}
