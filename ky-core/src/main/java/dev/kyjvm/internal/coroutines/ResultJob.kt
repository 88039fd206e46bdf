package dev.kyjvm.internal.coroutines

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.launch
import kotlin.coroutines.CoroutineContext

/**
 * A coroutine that hands over its result or failure once it has ended. Its block runs even if it is cancelled before it
 * starts, so that such a call still runs its onFinally hooks.
 */
@OptIn(ExperimentalCoroutinesApi::class)
internal class ResultJob<T>(scope: CoroutineScope, context: CoroutineContext, block: suspend () -> T) {
    private var result: Result<T>? = null

    val job: Job = scope.launch(context, CoroutineStart.ATOMIC) { result = runCatching { block() } }

    fun whenEnded(action: (Result<T>) -> Unit) {
        job.invokeOnCompletion { cancellation -> action(result ?: Result.failure(checkNotNull(cancellation))) }
    }
}
