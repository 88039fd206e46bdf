package dev.kyjvm.internal.pipeline

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.options.CallSettings
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import org.slf4j.LoggerFactory
import java.time.Duration
import java.util.concurrent.CompletionStage
import kotlin.coroutines.ContinuationInterceptor

private val STORE_TIMEOUT = Duration.ofSeconds(1)

/** The rest of an attempt's stages, which a call of the client's own can run too. */
internal typealias Stages = suspend RunningCall.(Request) -> Response

/**
 * A scope for work that outlives its caller. It keeps the caller's context but for the job and the dispatcher, which
 * may stop with the caller; where time is virtual, the dispatcher must stay.
 */
internal suspend fun RunningCall.clientScope(): CoroutineScope {
    val callers = currentCoroutineContext()
    val staysOnDispatcher = settings[CallSettings.SCHEDULER] != null && callers.callingThread == null
    val dispatcher = callers[ContinuationInterceptor].takeIf { staysOnDispatcher } ?: javaThreads
    return CoroutineScope(callers + SupervisorJob() + dispatcher)
}

/** Null where the store fails or is slow: a call must do without it. */
internal suspend fun <T> RunningCall.askStore(question: () -> CompletionStage<out T>): T? = try {
    val answer = question().toCompletableFuture()
    if (answer.isDone) answer.join() else within(STORE_TIMEOUT, { "" }) { answer.awaitShared() }
} catch (failure: Exception) {
    currentCoroutineContext().ensureActive()
    LoggerFactory.getLogger("dev.kyjvm").debug("A store failed", failure)
    null
}
