package dev.kyjvm.internal.feature.hedge

import dev.kyjvm.KyException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.coroutines.callingThread
import dev.kyjvm.internal.coroutines.onJavaThreads
import dev.kyjvm.internal.coroutines.scoped
import dev.kyjvm.internal.coroutines.sleep
import dev.kyjvm.internal.feature.retry.RetryRules
import dev.kyjvm.internal.feature.retry.RetrySettings
import kotlinx.coroutines.cancelChildren
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import java.time.Duration
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

internal class HedgeStage(private val delay: Duration, private val extraRequests: Int) : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val canRace = !chain.call.streams() && !chain.call.reportsProgress() && request.body()?.inMemory() != false
        if (!canRace || !RetryRules.isIdempotent(request.method())) return chain.proceed(request)
        val callingThread =
            currentCoroutineContext().callingThread ?: return race(request, chain, EmptyCoroutineContext)
        return onJavaThreads { race(request, chain, callingThread) }
    }

    private suspend fun race(request: Request, chain: Chain, placeOfFirst: CoroutineContext): Response = scoped {
        val results = Channel<Result<Response>>(Channel.UNLIMITED)
        val out = AtomicInteger()
        fun send(place: CoroutineContext = EmptyCoroutineContext) {
            out.incrementAndGet()
            launch(place) { results.trySend(runCatching { chain.proceed(request) }) }
        }
        send(placeOfFirst)
        launch {
            repeat(extraRequests) {
                chain.call.scheduler().sleep(delay)
                if (chain.call.options[RetrySettings.BUDGET]?.trySpend(request) != false) send()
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
}
