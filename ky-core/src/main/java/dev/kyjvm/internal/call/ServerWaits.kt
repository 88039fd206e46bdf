package dev.kyjvm.internal.call

import dev.kyjvm.Key

/** The deadline of the attempt that a hop belongs to. */
internal val ATTEMPT_DEADLINE: Key<Deadline?> = Key.of("deadline")

private val WAIT_LISTENERS: Key<List<(ServerWaitEvent) -> Unit>> = Key.of("listeners of waits", emptyList())

/** A request waits for the server twice, and each wait has the whole `timeout`. Time in our own stages is no wait. */
internal enum class ServerWaitEvent {
    /** The request has passed all plugins, and waits for the head. */
    SENT,

    /** The time begins again, as when the head has come and the body is awaited. */
    RESTARTED,

    /** The request that was sent has its response, or has failed. */
    ENDED,
}

/** This chain with a listener that hears when a request further in waits for the server. */
internal fun Chain.onServerWait(listener: (ServerWaitEvent) -> Unit): Chain =
    with(WAIT_LISTENERS, get(WAIT_LISTENERS) + listener)

internal fun Chain.report(event: ServerWaitEvent) = get(WAIT_LISTENERS).forEach { it(event) }

internal fun CallContext.noResponse() =
    "no response within ${options.timeout()?.toMillis()} ms; timeout sets this limit"
