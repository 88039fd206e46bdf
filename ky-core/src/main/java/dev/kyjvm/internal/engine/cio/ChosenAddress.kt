package dev.kyjvm.internal.engine.cio

import java.net.InetSocketAddress
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext

/** Where one connection goes. It travels in the coroutine, since CIO's resolver serves all requests of an engine. */
internal class ChosenAddress(val peer: InetSocketAddress) : AbstractCoroutineContextElement(ChosenAddress) {
    /** The address as a host that needs no look-up. */
    val literal: String = peer.address.hostAddress

    companion object : CoroutineContext.Key<ChosenAddress>
}
