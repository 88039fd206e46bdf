package dev.kyjvm.internal.engine.cio

import dev.kyjvm.engine.ExchangeTrace
import kotlinx.coroutines.asContextElement
import java.security.SecureRandom
import java.util.concurrent.atomic.AtomicReference
import kotlin.coroutines.CoroutineContext

/** Shows when a handshake begins. CIO announces none, but its first step is to draw the client's random bytes. */
internal class HandshakeWatch : SecureRandom() {
    override fun nextBytes(bytes: ByteArray) {
        UNTOLD.get()?.getAndSet(null)?.shakingHands()
        super.nextBytes(bytes)
    }

    companion object {
        private const val serialVersionUID = 1L
        private val UNTOLD = ThreadLocal<AtomicReference<ExchangeTrace?>?>()

        /** What to add to the context in which CIO opens one connection. */
        fun reportingTo(trace: ExchangeTrace): CoroutineContext = UNTOLD.asContextElement(AtomicReference(trace))
    }
}
