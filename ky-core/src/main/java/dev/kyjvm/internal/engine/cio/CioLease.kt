package dev.kyjvm.internal.engine.cio

import io.ktor.client.engine.HttpClientEngine
import kotlinx.coroutines.cancel

/**
 * Lends out one CIO engine, and replaces it when it falls idle after an abort. The JDK frees a closed socket only at
 * its selector's next turn, and an idle CIO takes none, so the server would be left writing to a full socket.
 */
internal class CioLease(private val create: () -> HttpClientEngine) {
    private var engine: HttpClientEngine? = null
    private var borrowers = 0
    private var sawAbort = false
    private var closed = false

    @Synchronized
    fun borrow(): HttpClientEngine = (engine ?: create()).also {
        engine = it
        borrowers++
    }

    @Synchronized
    fun giveBack(aborted: Boolean) {
        borrowers--
        sawAbort = sawAbort || aborted
        retireIfDue()
    }

    @Synchronized
    fun close() {
        closed = true
        retireIfDue()
    }

    private fun retireIfDue() {
        if (borrowers > 0 || !(sawAbort || closed)) return
        // Closing alone would wait for a TLS writer that is stuck on a full socket.
        engine?.cancel()
        engine?.close()
        engine = null
        sawAbort = false
    }
}
