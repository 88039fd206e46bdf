package dev.kyjvm.internal.feature.redirect

import dev.kyjvm.Key
import dev.kyjvm.NetworkException
import dev.kyjvm.Redirect
import dev.kyjvm.engine.ResponseHead
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallContext
import dev.kyjvm.internal.call.Chain
import dev.kyjvm.internal.call.Stage
import dev.kyjvm.internal.call.withMetadata
import dev.kyjvm.internal.transport.ExchangeStage
import java.util.function.Predicate

/**
 * Follows up to 20 redirects, each as a hop of its own. Secret headers stay with the first origin, and a one-shot body
 * is not sent again. A redirect that cannot be followed is a NetworkException, which is not retried.
 */
internal object RedirectStage : Stage {
    /** How many redirects have led to this hop. */
    val FOLLOWED: Key<Int> = Key.of("redirects", 0)

    private val IS_NO_REDIRECT =
        Predicate<ResponseHead> { !Redirects.takes(it.status(), it.headers(), Redirect.FOLLOW) }

    override suspend fun intercept(request: Request, chain: Chain): Response {
        val mode = chain.call.options.redirect()
        val hops = if (mode == Redirect.MANUAL) chain else chain.with(ExchangeStage.NEEDS_BODY, IS_NO_REDIRECT)
        var current = request
        var response = hops.proceed(current)
        chain.call.noteHop(current, response)
        var followed = 0
        while (Redirects.takes(response.status(), response.headers(), mode)) {
            current = try {
                Redirects.next(current, response, mode, followed, chain.call.consumer.opensWebSocket)
            } catch (refusal: RedirectRefusal) {
                throw NetworkException(refusal.message.orEmpty(), chain.call, refusal)
            }
            followed++
            response = hops.with(FOLLOWED, followed).proceed(current)
            chain.call.noteHop(current, response)
        }
        return if (followed == 0) response else response.withMetadata { afterRedirect() }
    }

    /** The request has the body before its compression, and the response's own has the cookies. */
    private fun CallContext.noteHop(request: Request, response: Response) {
        sent.add(request)
        sent.add(response.request())
    }
}

/**
 * Treats a page's link to another origin like a redirect there: the request loses its credentials. It runs after the
 * hooks, since those may add credentials too, as headers or to the URL.
 */
internal object ForeignLinkStage : Stage {
    override suspend fun intercept(request: Request, chain: Chain): Response =
        chain.proceed(Redirects.forAnotherOrigin(request).withUrl(checkNotNull(chain.call.foreignLink)))
}
