package dev.kyjvm.internal.call

import dev.kyjvm.HookKind
import dev.kyjvm.internal.context.CallerContext
import dev.kyjvm.internal.coroutines.CarriedContext
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Hook
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.isActive
import kotlinx.coroutines.withContext
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext

/** What a call takes along from its caller's thread. It is taken before the call starts, which may be elsewhere. */
internal class CallerSnapshot(
    spec: CallSpec,
    /** Whether the caller's thread waits for the whole call, and does nothing else. */
    val blocks: Boolean = false,
) {
    val context: CallerContext = CallerContext.capture(spec.options[CallSettings.CARRIERS], blocks)

    /** Makes [context] current wherever a coroutine of the call runs. */
    val carried: CoroutineContext = CarriedContext(context)

    val stageMarks: Set<*> = StageMarks.CURRENT.get() ?: emptySet<Any>()

    private var captured: Map<CallTagger, Result<Any?>> = capture(spec.options[CallTagger.ALL].values)

    /** What the tagger has captured. The pages of one sequence share their parent span, but no id or key. */
    fun takeCaptured(kind: CallTagger.Kind, tagger: CallTagger): Any? {
        val taken = captured[tagger] ?: return tagger.capture()
        if (kind != CallTagger.Kind.TRACE) captured = captured - tagger
        return taken.getOrThrow()
    }

    /** Runs a suspending call, on its caller's dispatcher. One that is cancelled already must still run its hooks. */
    suspend inline fun <T> carrying(crossinline call: suspend () -> T): T = if (currentCoroutineContext().isActive) {
        withContext(carried) { runCatching { call() } }.getOrThrow()
    } else {
        call()
    }

    private fun capture(taggers: Collection<CallTagger>): Map<CallTagger, Result<Any?>> =
        if (taggers.isEmpty()) emptyMap() else taggers.associateWith { runCatching(it::capture) }
}

/** Whether this thread is the call's alone: a worker's, or that of a caller who waits for nothing else. */
internal suspend fun CallContext.mayBlock(): Boolean =
    currentCoroutineContext()[ContinuationInterceptor] === javaThreads || (caller.blocks && !runsSideBySide())

/**
 * Whether other code of the call may need the caller's thread while a request is out. An async stage does not: its
 * callbacks run on the threads that complete its futures.
 */
private fun CallContext.runsSideBySide(): Boolean = options.scheduler() != null ||
    hooks.has(HookKind.INTERCEPT_CALL) ||
    hooks.has(HookKind.INTERCEPT_HOP) ||
    hooks.stages().any { it.action is Hook.Plain || it.action is SuspendingAction }
