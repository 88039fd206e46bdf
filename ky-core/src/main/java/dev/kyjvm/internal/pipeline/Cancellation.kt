package dev.kyjvm.internal.pipeline

import dev.kyjvm.internal.options.CallSettings
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import java.util.concurrent.CancellationException

/** The block is handed a function that takes up a signal which the init hooks set. */
internal suspend inline fun <T> RunningCall.withCancelSignal(crossinline block: suspend (() -> Unit) -> T): T = if (
    settings[CallSettings.CANCEL_SIGNAL] == null && !hasInitHooks
) {
    block {}
} else {
    watchingSignal { block(it) }
}

internal suspend fun <T> RunningCall.watchingSignal(block: suspend (() -> Unit) -> T): T = scoped {
    val job = coroutineContext.job
    var registration: Runnable? = null
    val watch = {
        registration?.run()
        registration =
            settings[CallSettings.CANCEL_SIGNAL]?.onCancel {
                job.cancel(CancellationException("The signal was cancelled"))
            }
        job.ensureActive()
    }
    try {
        watch()
        block(watch)
    } finally {
        registration?.run()
    }
}
