package dev.kyjvm.internal.call

import dev.kyjvm.Key
import dev.kyjvm.http.NetworkPhase
import java.net.SocketAddress
import java.time.Duration
import java.time.Instant

/** How long the request has waited in rate limiters, in nanoseconds. */
internal val TIME_IN_LIMITERS: Key<Long> = Key.of("time in limiters", 0L)

/** How far a request has come at one moment. */
internal class Position(val phase: NetworkPhase?, val address: SocketAddress?)

/** A request that waits or is on the network, so that a timeout can say where it found it. */
internal fun interface UnderWay {
    /** Null once the request has ended. */
    fun position(): Position?
}

/** For measuring durations. Where time is virtual, it follows the client's clock. */
internal fun CallContext.nanoTime(): Long =
    if (options.scheduler() == null) System.nanoTime() else Duration.between(Instant.EPOCH, now()).toNanos()
