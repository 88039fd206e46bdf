package dev.kyjvm.internal.read.items

import dev.kyjvm.HookKind
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.run
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive

/** Hands a call's items to its caller, through the transformChunk hooks. */
internal class ItemSink<T>(private val call: CallContext, private val emit: suspend (T) -> Unit) {
    /** From then on a retry would repeat items. */
    var hasDelivered = false

    suspend fun deliver(item: T) {
        var mapped: Any? = item
        for (hook in call.hooks.of(HookKind.TRANSFORM_CHUNK)) {
            if (mapped == null || !hook.inputType.isInstance(mapped)) continue
            mapped = hook.run(mapped, call)
            if (mapped == null) return
        }
        // One chunk can hold many items, and a reader that has left must get no more of them.
        currentCoroutineContext().ensureActive()
        hasDelivered = true
        @Suppress("UNCHECKED_CAST")
        emit(mapped as T)
    }
}
