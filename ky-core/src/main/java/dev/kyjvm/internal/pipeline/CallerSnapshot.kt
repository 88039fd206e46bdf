package dev.kyjvm.internal.pipeline

import dev.kyjvm.internal.call.CallTagger
import dev.kyjvm.internal.context.CallerContext
import dev.kyjvm.internal.feature.auth.AuthRules
import dev.kyjvm.internal.options.CallSettings
import dev.kyjvm.internal.options.Layers
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.isActive
import kotlinx.coroutines.withContext
import kotlin.coroutines.CoroutineContext

/** What a call takes along from its caller's thread, which a future's call leaves at once. */
internal class CallerSnapshot(spec: CallSpec, val blocks: Boolean = false) {
    val context: CallerContext = CallerContext.capture(
        Layers.of(spec.options).settings()[CallSettings.CARRIERS],
        blocks,
    )
    val carried: CoroutineContext = CarriedContext(context)
    val gettingTokenFor: Set<*> = AuthRules.GETTING_TOKEN.get() ?: emptySet<Any>()
    private var captured: Map<CallTagger, Result<Any?>> = Layers.of(spec.options).settings()[CallTagger.KEY].values
        .takeIf { it.isNotEmpty() }?.associateWith { runCatching(it::capture) }.orEmpty()

    /** The pages of one sequence have one parent span, but each an id and a key of its own. */
    fun take(kind: CallTagger.Kind, stamp: CallTagger): Any? {
        val taken = captured[stamp] ?: return stamp.capture()
        if (kind != CallTagger.Kind.TRACE) captured = captured - stamp
        return taken.getOrThrow()
    }

    /** Runs a suspending call, on its caller's dispatcher. One that is cancelled already must still run its hooks. */
    suspend inline fun <T> carrying(crossinline call: suspend () -> T): T = if (currentCoroutineContext().isActive) {
        withContext(carried) { runCatching { call() } }.getOrThrow()
    } else {
        call()
    }
}
