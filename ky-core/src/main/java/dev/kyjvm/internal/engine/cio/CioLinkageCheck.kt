package dev.kyjvm.internal.engine.cio

import dev.kyjvm.http.Url
import io.ktor.client.engine.cio.CIO
import io.ktor.client.utils.EmptyContent
import io.ktor.http.Headers
import io.ktor.http.cio.parseResponse
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.cancel
import io.ktor.utils.io.writer
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext

/**
 * Takes Ktor through an exchange without a socket, and throws where it does not link with the Kotlin and coroutines
 * beside it. Version numbers would not do, since a merged or shrunk jar has none.
 */
internal object CioLinkageCheck {
    @JvmStatic
    fun run() {
        try {
            runBlocking { KtorCall(Dispatchers.Unconfined).run { call -> exercise(call) } }
        } catch (end: Finished) {
            // An exchange always ends by throwing.
        }
    }

    private suspend fun exercise(call: KtorCall): Nothing {
        CIO.create { dispatcher = Dispatchers.Unconfined }.close()
        // Ktor 3.5 and later cancel a job through a method that coroutines before 1.11 keep in another class.
        CoroutineScope(call.context).writer {}.cancel()
        val url = RawUrls.of(Url.parse("http://rehearsal.invalid/"), "rehearsal.invalid", true)
        call.request(url, "GET", Headers.Empty, EmptyContent)
        val reply = ByteReadChannel("HTTP/1.1 200 OK\r\nA: b\r\n\r\n".toByteArray())
        withContext(HeadGate(call.context, false, onUpgrade = null).context()) { reply.takeHead(onSwitch = {}) }
        checkNotNull(parseResponse(reply)).release()
        throw Finished()
    }

    private class Finished : Exception(null, null, false, false)
}
