package dev.kyjvm.internal.bridge

import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.flow
import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.startCoroutine

/**
 * Runs a little of kotlinx.coroutines on this thread, and throws where that does not link. Version numbers would not
 * do, since a merged or shrunk jar has none.
 */
internal object CoroutinesRehearsal {
    @JvmStatic
    fun run() {
        val scene = suspend { coroutineScope { flow { emit(Unit) }.collect {} } }
        var outcome = Result.success(Unit)
        scene.startCoroutine(Continuation(EmptyCoroutineContext) { outcome = it })
        outcome.getOrThrow()
    }
}
