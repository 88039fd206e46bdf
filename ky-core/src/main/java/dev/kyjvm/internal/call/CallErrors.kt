package dev.kyjvm.internal.call

import dev.kyjvm.HttpStatusException
import dev.kyjvm.KyException
import dev.kyjvm.NetworkException
import dev.kyjvm.RequestTimeoutException
import dev.kyjvm.ResponseSizeException
import dev.kyjvm.http.Response
import dev.kyjvm.internal.access.ErrorInternals
import dev.kyjvm.internal.format.time.ServerWait
import dev.kyjvm.internal.request.NotFoundHints

/** Whether this call's connection failed or timed out. Another attempt may well succeed then. */
internal fun CallContext.isOutage(error: KyException): Boolean =
    owns(error) && (error is NetworkException || error is RequestTimeoutException)

internal fun CallContext.checkStatus(response: Response) {
    if (options.throwsOn(response.status())) throw statusError(response)
}

internal fun CallContext.statusError(response: Response): HttpStatusException {
    val error = HttpStatusException(response, ServerWait.of(response.headers(), now()), this)
    val hint = if (response.status() == 404) NotFoundHints.of(spec.input, options, request().url()) else null
    if (hint != null) ErrorInternals.appendToMessage(error, hint)
    return error
}

internal fun CallContext.tooLarge(limit: Long) =
    ResponseSizeException("the body is larger than $limit bytes; maxResponseSize sets this limit", limit, this)

/** Throws the failure, with the reason added, where the request's body cannot be sent again. */
internal fun CallContext.requireUnspentBody(failure: KyException) {
    if (request().body()?.spent() == true) {
        val reason = "; it is not retried, since its body is one-shot: use Body.of(Path) or Body.ofStreams"
        throw ErrorInternals.appendToMessage(failure, reason)
    }
}
