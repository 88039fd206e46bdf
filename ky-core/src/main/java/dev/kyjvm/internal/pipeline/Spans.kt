package dev.kyjvm.internal.pipeline

import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.http.Request
import dev.kyjvm.http.Response
import dev.kyjvm.internal.call.CallTagger
import dev.kyjvm.internal.call.Listeners
import dev.kyjvm.internal.feature.observe.CallTrace
import dev.kyjvm.internal.feature.redirect.RedirectSettings
import dev.kyjvm.internal.feature.redirect.Redirects
import dev.kyjvm.internal.options.CallSettings
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import java.util.concurrent.CancellationException

/** Null where the call is not traced. */
internal fun RunningCall.trace(): CallTrace? =
    if (CallTagger.Kind.TRACE in settings[CallTagger.KEY]) attributes()[CallTrace.ATTRIBUTE] as? CallTrace else null

/** One exchange, in a span that ends with it: after a buffered body, or after the head of a streamed one. */
internal suspend fun RunningCall.tracedExchange(
    trace: CallTrace,
    hop: Request,
    redirects: Int,
    timer: Deadline,
): Response {
    currentCoroutineContext().ensureActive()
    val span = trace.start(hop, pathTemplate().takeIf { redirects == 0 }, settings[CallSettings.CLOCK].instant())
    var failure: Class<out Throwable>? = null
    try {
        val response = exchange(withTraceHeaders(hop, span.headers()), timer, span)
        if (isRefusedRedirect(hop, response, redirects)) failure = NetworkException::class.java
        return response
    } catch (thrown: Throwable) {
        failure = errorTypeOf(thrown)
        throw thrown
    } finally {
        Listeners.tell(listOf(span)) { it.end(failure, settings[CallSettings.CLOCK].instant()) }
    }
}

/** A timeout arrives here as a cancellation. Any other cancellation is no error. */
private fun errorTypeOf(thrown: Throwable): Class<out Throwable>? = when {
    thrown !is CancellationException -> thrown.javaClass
    generateSequence<Throwable>(thrown) { it.cause }.any { it is TimedOut } -> RequestTimeoutException::class.java
    else -> null
}

/** A header that is marked as secret stays with the call's first origin, whoever sets it. */
private fun RunningCall.withTraceHeaders(hop: Request, headers: Map<String, String>): Request {
    val first = request()
    val isElsewhere = foreignLink != null || hop.url().origin() != first.url().origin()
    return headers.entries.fold(hop) { traced, (name, value) ->
        if (isElsewhere && first.headers().isSecret(name)) traced else traced.withHeader(name, value)
    }
}

/** The redirect loop finds this out only after the span has ended. */
private fun RunningCall.isRefusedRedirect(hop: Request, response: Response, redirects: Int): Boolean =
    Redirects.takes(response.status(), response.headers(), settings[RedirectSettings.MODE]) &&
        runCatching { Redirects.next(hop, response, settings[RedirectSettings.MODE], redirects) }.isFailure
