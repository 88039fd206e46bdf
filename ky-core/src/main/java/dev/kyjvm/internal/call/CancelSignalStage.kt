package dev.kyjvm.internal.call

import dev.kyjvm.HookKind
import dev.kyjvm.internal.coroutines.scoped
import kotlinx.coroutines.Job
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import java.util.concurrent.CancellationException

/** Cancels the call when its signal is cancelled, or at once if it has been. It follows a signal that init sets. */
internal object CancelSignalStage : CallStage() {
    override fun appliesTo(call: CallContext) = call.options.cancelSignal() != null || call.hooks.has(HookKind.INIT)

    override suspend fun intercept(call: CallContext, chain: CallChain): Any? = call.watchingSignal { watch ->
        chain.afterInit(watch::renew)
        chain.proceed()
    }
}

internal suspend fun <T> CallContext.watchingSignal(block: suspend (SignalWatch) -> T): T = scoped {
    SignalWatch(this@watchingSignal, coroutineContext.job).use { watch ->
        watch.renew()
        block(watch)
    }
}

/** Ties a job to the call's cancel signal. */
internal class SignalWatch(private val call: CallContext, private val job: Job) : AutoCloseable {
    private var unregister: Runnable? = null

    /** Watches the signal that the options name now. */
    fun renew() {
        close()
        val signal = call.options.cancelSignal()
        unregister = signal?.onCancel { job.cancel(CancellationException("The signal was cancelled")) }
        job.ensureActive()
    }

    override fun close() {
        unregister?.run()
    }
}
