package dev.kyjvm.internal.feature.retry

import dev.kyjvm.KyException
import dev.kyjvm.RetryPolicy.Decision
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.perform
import dev.kyjvm.internal.options.Hook
import java.util.concurrent.CancellationException
import java.util.concurrent.CompletionStage

/** Asks the policy's shouldRetry, of whichever kind it is. */
internal suspend fun CallContext.askShouldRetry(error: KyException): Decision {
    val rules = RetryRules.of(options.retry())
    val decision = try {
        when (val action = rules.shouldRetryAsync) {
            null -> rules.shouldRetry.apply(error)
            is Hook.Async -> awaitCancelling(action, error)
            else -> action.perform(error, this)
        }
    } catch (failure: Exception) {
        // The error that was to be judged must not be lost.
        if (failure !== error && failure !is CancellationException) failure.addSuppressed(error)
        throw failure
    }
    return decision as Decision? ?: Decision.DEFAULT
}

private suspend fun CallContext.awaitCancelling(action: Hook.Async, error: KyException): Any? {
    var pending: CompletionStage<*>? = null
    try {
        return Hook.Async { input, call -> action.run(input, call).also { pending = it } }.perform(error, this)
    } catch (cancellation: CancellationException) {
        pending?.toCompletableFuture()?.cancel(true)
        throw cancellation
    }
}
