package dev.kyjvm.internal.transport

import dev.kyjvm.Key
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.Chain

private val HOP_LISTENERS: Key<List<HopListener>> = Key.of("hop listeners", emptyList())

/** Lets a stage see what it would never get from a hop that fails: how far it came, and the response's head. */
internal interface HopListener {
    fun onStart(trace: HopTrace) {}

    fun onHead(head: ResponseHead) {}

    /** The response has the head, and no body. */
    suspend fun onFailedBody(response: Response) {}
}

internal val Chain.hopListeners: List<HopListener> get() = get(HOP_LISTENERS)

internal fun Chain.withHopListener(listener: HopListener): Chain = with(HOP_LISTENERS, hopListeners + listener)
