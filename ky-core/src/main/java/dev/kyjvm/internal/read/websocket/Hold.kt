package dev.kyjvm.internal.read.websocket

/** Stands for one run of a reconnect handler, which has the new connection to itself until it returns. */
internal class Hold(val session: Session) {
    /** Set if that connection was lost first. What the handler does then must not reach the next one. */
    @Volatile var loss: Throwable? = null

    companion object {
        /** Tells a handler's use of the session from that of others, whichever reference to it the handler uses. */
        val CURRENT = ThreadLocal<Hold?>()
    }
}
