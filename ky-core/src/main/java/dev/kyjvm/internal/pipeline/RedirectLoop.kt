package dev.kyjvm.internal.pipeline

import dev.kyjvm.NetworkException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ResponseMetadata
import dev.kyjvm.internal.feature.redirect.RedirectRefusal
import dev.kyjvm.internal.feature.redirect.RedirectSettings
import dev.kyjvm.internal.feature.redirect.Redirects

/** Each [hop] is told how many redirects led to it. */
internal inline fun RunningCall.followingRedirects(first: Request, hop: (Request, Int) -> Response): Response {
    var request = first
    var followed = 0
    while (true) {
        val response = hop(request, followed)
        if (!Redirects.takes(response.status(), response.headers(), settings[RedirectSettings.MODE])) {
            return if (followed == 0) response else ResponseMetadata.of(response).afterRedirect().applyTo(response)
        }
        request = try {
            Redirects.next(request, response, settings[RedirectSettings.MODE], followed++)
        } catch (refusal: RedirectRefusal) {
            throw NetworkException(refusal.message.orEmpty(), this, refusal)
        }
    }
}
