package dev.kyjvm.internal.feature.cookie

import dev.kyjvm.CookieJar
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.http.Url
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.askStore
import dev.kyjvm.internal.coroutines.onWorker
import dev.kyjvm.internal.format.text.HeaderText
import dev.kyjvm.internal.request.WireRequests
import dev.kyjvm.internal.transport.HopListener
import dev.kyjvm.internal.transport.withHopListener

/**
 * Adds the jar's cookies to each hop, and stores those that its response sets, redirects included. They are stored even
 * if the body then fails, since the server has set them all the same.
 */
internal object CookieStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response {
        val jar = checkNotNull(chain.call.options.cookies())
        val listener = object : HopListener {
            override suspend fun onFailedBody(response: Response) = chain.call.store(jar, response.url(), response)
        }
        val withCookies = WireRequests.withCookies(request, jar.cookiesFor(request.url()))
        val response = chain.withHopListener(listener).proceed(withCookies)
        chain.call.store(jar, request.url(), response)
        return response
    }

    private suspend fun CallContext.store(jar: CookieJar, url: Url, response: Response) {
        val received = HeaderText.raw(response.headers()).values("Set-Cookie")
        if (received.isEmpty()) return
        val state = JarState.of(jar)
        // Listeners may block, and so does the list of public suffixes when a cookie first names a domain.
        onWorker { state.addAll(url, received) }
        // An app may be killed at any time after its login has returned.
        askStore(state::flush)
    }
}
