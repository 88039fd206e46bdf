package dev.kyjvm.internal.call

import dev.kyjvm.Key

// A request waits for the server twice: for the head, and for a buffered body. Each wait has the whole `timeout`.
// Time in our own queues is no such wait.

/** The deadline of the attempt that a hop belongs to. */
internal val ATTEMPT_DEADLINE: Key<Deadline?> = Key.of("deadline")

private val WAIT_LISTENERS: Key<List<() -> Unit>> = Key.of("listeners of waits", emptyList())

/** This chain with a listener that hears each time that its request begins to wait for the server. */
internal fun Chain.onServerWait(listener: () -> Unit): Chain = with(WAIT_LISTENERS, get(WAIT_LISTENERS) + listener)

internal fun Chain.beginServerWait() = get(WAIT_LISTENERS).forEach { it() }

internal fun CallContext.noResponse() =
    "no response within ${options.timeout()?.toMillis()} ms; timeout sets this limit"
