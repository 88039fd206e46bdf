package dev.kyjvm.internal.engine.cio

import dev.kyjvm.http.Url
import io.ktor.client.engine.cio.CIO
import io.ktor.client.request.HttpRequestData
import io.ktor.http.Headers
import io.ktor.http.HttpMethod
import io.ktor.http.cio.parseResponse
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.InternalAPI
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
            ExchangeHost(Dispatchers.Unconfined).use { host ->
                runBlocking { host.run { ktorRequest -> exercise(ktorRequest) } }
            }
        } catch (end: Finished) {
            // An exchange always ends by throwing.
        }
    }

    @OptIn(InternalAPI::class)
    private suspend fun exercise(ktorRequest: HttpRequestData): Nothing {
        CIO.create { dispatcher = Dispatchers.Unconfined }.close()
        val url = RawUrls.of(Url.parse("http://rehearsal.invalid/"), "rehearsal.invalid")
        HttpRequestData(
            url,
            HttpMethod.Get,
            Headers.Empty,
            ktorRequest.body,
            ktorRequest.executionContext,
            ktorRequest.attributes,
        )
        val reply = ByteReadChannel("HTTP/1.1 200 OK\r\nA: b\r\n\r\n".toByteArray())
        withContext(HeadGate.forThisCall(false).context()) { reply.takeHead() }
        checkNotNull(parseResponse(reply)).release()
        throw Finished()
    }

    private class Finished : Exception(null, null, false, false)
}
