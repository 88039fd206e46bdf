package dev.kyjvm.internal.call

import dev.kyjvm.internal.coroutines.awaitShared
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import org.slf4j.LoggerFactory
import java.time.Duration
import java.util.concurrent.CompletionStage

private val STORE_TIMEOUT = Duration.ofSeconds(1)

/**
 * Asks a store of the user's, such as Redis. It gives null where the store fails or is slow: a call does without it.
 */
internal suspend fun <T> CallContext.askStore(question: () -> CompletionStage<out T>): T? = try {
    val answer = question().toCompletableFuture()
    if (answer.isDone) answer.join() else within(STORE_TIMEOUT, { "the store is slow" }) { answer.awaitShared() }
} catch (failure: Exception) {
    currentCoroutineContext().ensureActive()
    LoggerFactory.getLogger("dev.kyjvm").debug("A store failed", failure)
    null
}
