package dev.kyjvm.internal.feature.cookie

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.askStore
import dev.kyjvm.internal.call.detachedScope
import dev.kyjvm.internal.coroutines.javaThreads
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.format.text.HeaderText
import dev.kyjvm.internal.request.WireRequests
import dev.kyjvm.internal.transport.HopListener
import dev.kyjvm.internal.transport.withHopListener
import kotlinx.coroutines.async
import kotlinx.coroutines.currentCoroutineContext

/**
 * Adds the jar's cookies to each hop, and stores those that its response sets, redirects included. They are stored even
 * if the body then fails, since the server has set them all the same. A hop that began before the jar was cleared
 * stores none, or it would undo a logout.
 */
internal object CookieStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val jar = checkNotNull(chain.call.options.cookies())
        val state = JarState.of(jar)
        val clears = state.clears()
        val listener = object : HopListener {
            override suspend fun onFailedBody(response: Response) =
                chain.call.store(state, clears, response.url(), response)
        }
        val withCookies = WireRequests.withCookies(request, jar.cookiesFor(request.url()))
        val response = chain.withHopListener(listener).proceed(withCookies)
        chain.call.store(state, clears, request.url(), response)
        return response
    }

    private suspend fun CallContext.store(state: JarState, clearsBefore: Long, url: Url, response: Response) {
        val received = HeaderText.raw(response.headers()).values("Set-Cookie")
        if (received.isEmpty()) return
        // The list of public suffixes blocks when a cookie first names a domain.
        val telling = onWorker {
            if (!state.receive(url, received, clearsBefore)) return@onWorker null
            // Detached, so that the call can end at its timeout, and a listener still saves the change.
            detachedScope(currentCoroutineContext()).async(javaThreads) { state.tellListeners() }
        }
        telling?.await()
        // An app may be killed at any time after its login has returned.
        askStore(state::flush)
    }
}
