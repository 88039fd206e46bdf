package dev.kyjvm.internal.read.websocket

import kotlinx.coroutines.flow.MutableStateFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.update

/** A lock whose waiters suspend. Unlike a channel's receiver, a waiter that is cancelled has taken nothing. */
internal class Guarded {
    private val changes = MutableStateFlow(0L)

    fun <T> read(look: () -> T): T = synchronized(this, look)

    fun <T> change(edit: () -> T): T = synchronized(this, edit).also { changes.update { it + 1 } }

    /** Tries again after each change, until the [attempt] gives something. That counts as a change too. */
    suspend fun <T : Any> await(attempt: () -> T?): T {
        while (true) {
            val seen = changes.value
            val found = synchronized(this, attempt)
            if (found != null) return change { found }
            changes.first { it != seen }
        }
    }
}
