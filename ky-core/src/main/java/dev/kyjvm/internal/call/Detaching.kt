package dev.kyjvm.internal.call

import dev.kyjvm.KyException
import dev.kyjvm.Options
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.coroutines.callingThread
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.options.Layers
import dev.kyjvm.internal.options.ProgressSettings
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.SupervisorJob
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext

/**
 * A call that belongs to the client, for work that is shared or outlives this call. It has this call's request, options
 * and attributes. It buffers its response, and tells nobody of its progress or its events.
 */
internal fun CallContext.detached(changeOptions: Options.Builder.() -> Unit = {}): CallContext {
    val own = options.toBuilder().onUploadProgress(null).onDownloadProgress(null).apply(changeOptions)
    Layers.of(own).edit { it.setOrReset(ProgressSettings.WATCHERS, null) }
    val detached = CallContext(spec.with(own.build()), WholeResponse, caller, attributes.copy(), isDetached = true)
    detached.attempt.request = request()
    return detached
}

/**
 * A scope for work that outlives its caller. It keeps the caller's context but for the job and the dispatcher, which
 * may stop with the caller. Where time is virtual, the dispatcher must stay.
 */
internal fun CallContext.detachedScope(callers: CoroutineContext): CoroutineScope {
    val staysOnDispatcher = options.scheduler() != null && callers.callingThread == null
    val dispatcher = callers[ContinuationInterceptor].takeIf { staysOnDispatcher } ?: javaThreads
    return CoroutineScope(callers + SupervisorJob() + dispatcher)
}

/** A detached call's error becomes that of each call that waits for it. Any other error stays as it is. */
internal fun CallContext.adopt(error: KyException): KyException =
    if (error.callId() < 0 && !owns(error)) ErrorInternals.of(error).copyFor(this) else error
