package dev.kyjvm.internal.pipeline

import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.feature.cookie.CookieSettings
import dev.kyjvm.internal.format.text.HeaderText
import dev.kyjvm.internal.request.WireRequests

internal suspend inline fun RunningCall.withCookies(request: Request, hop: (Request) -> Response): Response {
    val jar = settings[CookieSettings.JAR] ?: return hop(request)
    return hop(WireRequests.withCookies(request, jar.cookiesFor(request.url()))).also { storeCookies(request, it) }
}

internal suspend fun RunningCall.storeCookies(request: Request, response: Response) {
    val jar = settings[CookieSettings.JAR] ?: return
    val received = HeaderText.raw(response.headers()).values("Set-Cookie")
    // The first cookie that names a domain loads the list of public suffixes.
    if (received.isNotEmpty()) onWorker { received.forEach { jar.add(request.url(), it) } }
}
